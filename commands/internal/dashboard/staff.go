package dashboard

import (
	"cmp"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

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
	level, known := permissions.ParseStaffLevel(phrase.Fold(s.String("as")))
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

var modeWords = map[rules.Mode]string{
	rules.Open:       "Its staff have not closed it.",
	rules.Restricted: "Writing is closed to all but the members listed here, and those whose rank lets them `/lock` here.",
	rules.Secret:     "It is hidden from all but the members listed here, and those whose rank lets them `/lock` here.",
}

func (s *staffScreen) draw() (ui.Panel, error) {
	channel := s.here()
	all, err := s.inspector.Staff(s.Actor, s.gatedAs, channel)
	if err != nil && s.notice != nil {
		return ui.Panel{Title: "Staff", Lines: []string{"You can no longer see this channel's staff."}}, nil
	}
	if err != nil {
		return ui.Panel{}, err
	}
	current := rules.ModeOf(s.Actor.Policy, channel)
	page, shown, lines := ui.Paginate(all, s.page, ui.MaxChoices, s.Names.Rule)
	panel := ui.Panel{Title: "Staff of " + phrase.Escape(s.Names.Plain().Channel(channel))}
	panel.Say("**Mode: " + string(current) + ".** " + modeWords[current])
	if rule, ruled := analysis.ChannelRule(s.Actor.Policy, channel); ruled {
		panel.Say("Whatever the mode, by the server's rule " + s.Names.Rule(rule) + ".")
	}
	if current != rules.Open && rules.ModeSparesEveryone(s.Actor, channel) {
		panel.Say("⚠️ Here that is everyone, so the mode stops nobody.")
	}
	panel.Say("")
	panel.Say(phrase.Bullets(lines)...)
	if slices.ContainsFunc(shown, func(rule permissions.Rule) bool { return !rule.Expiry().IsZero() }) {
		panel.Say("While a temporary appointment lasts, it stands in for that member's permanent one.")
	}
	if len(all) == 0 {
		panel.Say("Nobody is appointed here yet.")
	}
	panel.Say("", "An **owner** runs the channel: its mode, locks, helpers and participants. "+
		"A **helper** can `/purge`, `/slowmode` and `/channel suspend` here. A **participant** only reads and writes, as all staff can.")

	panel.Add(s.appointmentControls(shown)...)
	var others []rules.Mode
	for _, mode := range []rules.Mode{rules.Open, rules.Restricted, rules.Secret} {
		if mode != current {
			others = append(others, mode)
		}
	}
	var buttons ui.Row
	for _, mode := range possible(s.request, others, func(mode rules.Mode) rules.Edit { return rules.SetMode(channel, mode) }) {
		buttons = append(buttons, ui.Button("Make it "+string(mode), control(&staffState{gatedAs: analysis.ChannelMode, channel: s.channel, mode: mode}, "set")))
	}
	back := ""
	if s.channel != 0 {
		back = link(&channelsState{channel: channel})
	} else {
		s.beyond = "" // whoever only asked who the staff are needs no word on what they cannot do
	}
	s.finish(&panel, page, back, buttons...)
	return panel, nil
}

// appointmentControls returns a picker for each level that the actor can give, and a
// menu of those on the page whom they can remove.
func (s *staffScreen) appointmentControls(shown []permissions.Rule) (rows []ui.Row) {
	appointing := &staffState{gatedAs: analysis.ChannelAppoint, channel: s.channel}
	edit := func(member permissions.ID, level permissions.StaffLevel) rules.Edit {
		return rules.Appoint(s.here(), []permissions.ID{member}, level, time.Time{})
	}
	levels := []permissions.StaffLevel{permissions.StaffOwner, permissions.StaffHelper, permissions.StaffParticipant}
	for _, level := range possible(s.request, levels, func(level permissions.StaffLevel) rules.Edit { return edit(rules.Somebody, level) }) {
		picker := ui.Picker{Kind: discordgo.UserSelectMenu, Placeholder: "Appoint " + level.String() + "s", CustomID: control(appointing, level.String()), Many: true}
		rows = append(rows, picker.Row())
	}

	var members []permissions.Rule // one rule for each
	seen := map[permissions.Subject]bool{}
	for _, rule := range shown {
		if subject := rule.Key().Subject; !subject.Role && !seen[subject] {
			seen[subject], members = true, append(members, rule)
		}
	}
	members = possible(s.request, members, func(rule permissions.Rule) rules.Edit { return edit(rule.Key().Subject.ID, permissions.NotStaff) })
	return append(rows, ui.MultiMenu("Remove staff", control(appointing, permissions.NotStaff.String()), ruleChoices(s.request, members, subjectID)))
}
