package dashboard

import (
	"cmp"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// staffState is the screen that /channel staff, /channel appoint and /channel mode share.
// Each control belongs to the command that does the same, and so is gated as that.
type staffState struct {
	gatedAs permissions.Pattern
	// channel is set only if the screen was opened from /config channels. Otherwise it
	// is about the channel where it is.
	channel permissions.ID
	mode    rules.Mode // that a button sets
	page    int
}

func (s *staffState) command() permissions.Pattern { return s.gatedAs }

func (s *staffState) fields() []field {
	return []field{numberField('c', &s.channel), textField('o', &s.mode), pageField(&s.page)}
}

var _ screen = (*staffScreen)(nil)

type staffScreen struct {
	*request
	staffState
}

func staffCommand(name permissions.Pattern, description string) subcommand[*staffScreen] {
	return subcommand[*staffScreen]{
		description: description, needs: overwrites.Needs,
		suggested: ui.Moderator, // as /lock, which a mode spares
		open:      func(r *request) *staffScreen { return &staffScreen{r, staffState{gatedAs: name}} },
	}
}

func listStaff() subcommand[*staffScreen] {
	sub := staffCommand(analysis.ChannelStaff, "Show this channel's owners, helpers, participants and mode")
	sub.needs = 0
	return sub
}

func appointStaff() subcommand[*staffScreen] {
	sub := staffCommand(analysis.ChannelAppoint, "Make a member an owner, helper or participant of this channel")
	sub.options = []ui.Option{
		ui.Required(ui.User("user", "The member")),
		ui.Required(ui.OneOf("as", "What they become here; none removes the appointment", "owner", "helper", "participant", "none")),
		ui.DurationOption("How long"),
	}
	sub.typed = (*staffScreen).typedAppointment
	sub.controls = map[string]func(*staffScreen) error{}
	for level := permissions.NotStaff; level <= permissions.StaffOwner; level++ {
		sub.controls[level.String()] = func(s *staffScreen) error { return s.appoint(s.allPicked(), level, time.Time{}) }
	}
	return sub
}

func chooseMode() subcommand[*staffScreen] {
	sub := staffCommand(analysis.ChannelMode, "Close this channel to all but its staff, its participants and moderators, or open it")
	sub.options = []ui.Option{ui.Required(ui.OneOf("mode", "restricted closes writing, secret reading too", rules.Open, rules.Restricted, rules.Secret))}
	sub.typed = func(s *staffScreen) error { return s.setMode(rules.Mode(phrase.Fold(s.String("mode")))) }
	sub.controls = map[string]func(*staffScreen) error{"set": func(s *staffScreen) error { return s.setMode(s.mode) }}
	return sub
}

// here returns the channel that the screen is about.
func (s *staffScreen) here() permissions.ID { return cmp.Or(s.channel, s.Actor.Place.Channel) }

func (s *staffScreen) typedAppointment() error {
	level, known := analysis.StaffLevelNamed(phrase.Fold(s.String("as")))
	if !known {
		return bot.Errorf("`as` is `owner`, `helper`, `participant` or `none`.")
	}
	if level == permissions.NotStaff && ui.Timed(s.Context) {
		return s.refuseDuration("appoint them as `participant` with that duration")
	}
	expires, err := ui.Expiry(s.Context, s.Actor.Now)
	if err != nil {
		return err
	}
	return s.appoint([]permissions.ID{s.ID("user")}, level, expires)
}

func (s *staffScreen) appoint(members []permissions.ID, level permissions.StaffLevel, expires time.Time) error {
	for _, id := range members {
		if _, err := s.readSubject(id); err != nil && level != permissions.NotStaff {
			return err
		}
	}
	s.unchanged = "They are that already."
	if level == permissions.NotStaff {
		s.unchanged = "They have no appointment here."
	}
	return s.apply(rules.Appoint(s.here(), members, level, expires))
}

func (s *staffScreen) setMode(mode rules.Mode) error {
	s.mode, s.unchanged = "", "The channel has that mode already."
	return s.apply(rules.SetMode(s.here(), mode))
}
