package dashboard

import (
	"fmt"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/permissions"
)

const listPageSize = 15

type membersState struct {
	member        permissions.ID     // is shown in place of the list
	rank          rules.OptionalRank // only its holders are listed
	temporaryRank rules.OptionalRank // the temporary rank whose duration is asked for
	page          int
}

func (*membersState) command() permissions.Pattern { return analysis.ConfigMembers }

func (s *membersState) fields() []field {
	return []field{numberField('m', &s.member), rankField('k', &s.rank), rankField('l', &s.temporaryRank), pageField(&s.page)}
}

var _ screen = (*membersScreen)(nil)

type membersScreen struct {
	*request
	membersState
}

func members() subcommand[*membersScreen] {
	return subcommand[*membersScreen]{
		description: "Give one member a rank, for good or for a while",
		options:     []ui.Option{ui.User("user", "The member"), ui.Completed("rank", "Their rank, or none"), ui.DurationOption("How long they have it")},
		open:        func(r *request) *membersScreen { return &membersScreen{request: r} },
		typed:       (*membersScreen).typed,
		controls: map[string]func(*membersScreen) error{
			"who":  (*membersScreen).pickMember,
			"rank": func(s *membersScreen) error { return s.assign(s.subject(), s.value()) },
			"form": (*membersScreen).openTemporaryForm,
			"lend": (*membersScreen).submitTemporaryForm,
			"for":  (*membersScreen).choosePreset,
			"end":  func(s *membersScreen) error { return s.apply(rules.Remove(s.temporary())) },
		},
	}
}

func (s *membersScreen) subject() permissions.Subject { return permissions.MemberSubject(s.member) }

// temporary has the key of the member's temporary rank.
func (s *membersScreen) temporary() permissions.Assignment {
	return permissions.Assignment{Subject: s.subject(), Expires: s.Actor.Now}
}

func (s *membersScreen) choose(id permissions.ID) error {
	subject, err := s.readSubject(id)
	s.membersState = membersState{member: subject.ID}
	return err
}

func (s *membersScreen) pickMember() error {
	if err := s.choose(s.picked()); err != nil {
		return err
	}
	return s.show()
}

func (s *membersScreen) typed() error {
	if err := s.choose(s.ID("user")); err != nil {
		return err
	}
	typed := s.String("rank")
	if typed == "" {
		return s.showUnused("`user` and `rank`", "duration")
	}
	rank, err := s.readRank(typed)
	timed := ui.Timed(s.Context)
	switch {
	case err != nil:
		return err
	case s.member == 0:
		s.rank = rank
		return s.showUnused("`user` and `rank`", "duration")
	case !rank.Set && timed:
		return s.refuseDuration("give them rank 0 with that duration")
	case !rank.Set:
		return s.apply(rules.Unassign(s.member, s.Actor.Now))
	case timed:
		return s.typedTemporary()
	}
	return s.apply(rules.Assign(s.subject(), rank))
}

func (s *membersScreen) openTemporaryForm() error {
	rank := ui.Field("rank", "Rank", "Its number or its name", 100)
	length := ui.Field("duration", "Duration", "Such as 2h, 3 days or 1w", 100)
	rank.Required, length.Required = true, true
	if s.temporaryRank.Set {
		rank.Value = fmt.Sprint(s.temporaryRank.Rank)
	}
	return s.openModal(control(s, "lend"), "Temporary rank", rank, length)
}

func (s *membersScreen) submitTemporaryForm() error {
	return s.submitModal(control(s, "form"), s.typedTemporary, "rank", "duration")
}

func (s *membersScreen) typedTemporary() error {
	rank, err := s.readRank(s.String("rank"))
	if err != nil {
		return err
	}
	expires, err := ui.Expiry(s.Context, s.Actor.Now)
	if err != nil {
		return err
	}
	if expires.IsZero() {
		return bot.Errorf("A temporary rank needs an end. Say how long they have the rank, such as `2h` or `3 days`. " +
			"For no end, use **Set their permanent rank**.")
	}
	return s.assignTemporarily(rank, expires)
}

func (s *membersScreen) choosePreset() error {
	length, err := duration.Parse(s.value())
	if err != nil {
		return bot.Errorf("%w", err)
	}
	return s.assignTemporarily(s.temporaryRank, s.Actor.Now.Add(length))
}

func (s *membersScreen) assignTemporarily(rank rules.OptionalRank, expires time.Time) error {
	if !rank.Set {
		return bot.Errorf("To set their own rank aside for a while, give them rank 0.")
	}
	s.membersState = membersState{member: s.member}
	return s.apply(rules.AssignTemporarily(s.member, rank.Rank, expires))
}
