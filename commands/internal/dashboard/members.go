package dashboard

import (
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

const listPageSize = 15

type membersState struct {
	member permissions.ID     // is shown in place of the list
	rank   rules.OptionalRank // only its holders are listed
	page   int
}

func (*membersState) command() permissions.Pattern { return analysis.ConfigMembers }

func (s *membersState) fields() []field {
	return []field{numberField('m', &s.member), rankField('k', &s.rank), pageField(&s.page)}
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
			"lend": (*membersScreen).assignTemporarily,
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
		return s.apply(rules.Remove(permissions.Assignment{Subject: s.subject()}, s.temporary()))
	case timed:
		return s.assignTemporarily()
	}
	return s.apply(rules.Assign(s.subject(), rank))
}

func (s *membersScreen) openTemporaryForm() error {
	rank := ui.Field("rank", "Rank", "Its number or its name", 100)
	duration := ui.Field("duration", "Duration", "Such as 2h, 3 days or 1w", 100)
	rank.Required, duration.Required = true, true
	return s.Modal(control(s, "lend"), "Temporary rank", rank, duration)
}

func (s *membersScreen) assignTemporarily() error {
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
	if !rank.Set {
		return bot.Errorf("To set their own rank aside for a while, give them rank 0.")
	}
	return s.apply(rules.AssignTemporarily(s.member, rank.Rank, expires))
}

func (s *membersScreen) draw() (ui.Panel, error) {
	if s.member != 0 {
		return s.drawMember(), nil
	}
	all := slices.DeleteFunc(s.memberAssignments(), func(a permissions.Assignment) bool { return s.rank.Set && a.Rank != s.rank.Rank })
	page, shown, lines := ui.Paginate(all, s.page, listPageSize, func(a permissions.Assignment) string { return s.Names.Rule(a) })
	panel := ui.Panel{Title: "Members"}
	panel.Say("A member can have a rank of their own, for good or for a while, beside what their roles give.", "")
	if len(all) == 0 {
		panel.Say("There are none to show. Choose a member below to give them one.")
	}
	// Discord's picker offers only those who are still in the server.
	var choices []ui.Choice
	for i, assignment := range shown {
		panel.Say(fmt.Sprintf("%d. %s", i+1, lines[i]))
		choice := destination(fmt.Sprintf("Line %d", i+1), s.Names.Plain().Rule(assignment), &membersState{member: assignment.Subject.ID})
		if !assignment.Expires.IsZero() {
			choice.Value += "/" // leads to the same place, but a menu's values must differ
		}
		choices = append(choices, choice)
	}
	panel.Add(s.subjectPicker(discordgo.UserSelectMenu, "Choose a member", permissions.Subject{}), s.menu("Or open a line above", choices))
	s.finish(&panel, page, home())
	return panel, nil
}

func (s *membersScreen) drawMember() ui.Panel {
	name, rank := s.Names.Subject(s.subject()), s.permanentRank(s.subject())
	has := name + " has no permanent rank of their own."
	if rank.Set {
		has = name + " has " + s.Names.Rank(rank.Rank) + " for good."
	}
	buttons := ui.Row{ui.Primary("Temporary rank", control(s, "form"))}
	if temporary := s.Actor.Policy.Rule(s.temporary().Key()); permissions.Holds(temporary, s.Actor.Now) {
		has = s.Names.Rule(temporary) + ". After that, " + has
		buttons = append(buttons, ui.Danger("End temporary rank", control(s, "end")))
	}
	panel := ui.Panel{Title: "Member", Lines: []string{has, "If a role gives them a higher rank, that counts."}}
	panel.Add(s.rankMenu("rank", "Set their permanent rank", 1, rank.Set))
	s.finish(&panel, ui.Page{}, link(&membersState{}), buttons...)
	return panel
}
