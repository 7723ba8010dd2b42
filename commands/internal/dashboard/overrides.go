package dashboard

import (
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	effectClear  = "clear"
	reasonLength = 200
)

// overridesState is the overrides that a panel is about: those listed, or the one being made.
type overridesState struct {
	subject permissions.Subject
	pattern permissions.Pattern
	scope   permissions.ID
	adding  bool // the form for a new one is showing, not the list
	page    int
}

func (*overridesState) command() permissions.Pattern { return analysis.ConfigOverrides }

func (s *overridesState) fields() []field {
	return []field{
		subjectField('r', &s.subject, true), subjectField('m', &s.subject, false), numberField('c', &s.scope),
		pageField(&s.page), flagField('f', &s.adding), patternField('p', &s.pattern),
	}
}

var _ screen = (*overridesScreen)(nil)

type overridesScreen struct {
	*request
	overridesState
}

func overrides() subcommand[*overridesScreen] {
	effect := ui.OneOf("effect", "Allow it, deny it, or clear the override", permissions.Allow, permissions.Deny, effectClear)
	return subcommand[*overridesScreen]{
		description: "Allow or deny commands to a member or role, whatever their rank",
		options: []ui.Option{
			ui.Opt(discordgo.ApplicationCommandOptionMentionable, "subject", "The member or role"),
			ui.Completed("command", "A command, a module, or * for all"), effect,
			ui.Channel("channel", "Only in this channel or category"),
			ui.DurationOption("How long it lasts"), ui.Text("reason", "A note for other admins", reasonLength),
		},
		open:  func(r *request) *overridesScreen { return &overridesScreen{request: r} },
		typed: (*overridesScreen).typed,
		controls: map[string]func(*overridesScreen) error{
			"who":       (*overridesScreen).pickSubject,
			"where":     (*overridesScreen).pickScope,
			"remove":    func(s *overridesScreen) error { return s.apply(rules.RemoveOverrides(s.Values())) },
			"ask-allow": func(s *overridesScreen) error { return s.openForm(permissions.Allow) },
			"ask-deny":  func(s *overridesScreen) error { return s.openForm(permissions.Deny) },
			"allow":     func(s *overridesScreen) error { return s.submitForm(permissions.Allow) },
			"deny":      func(s *overridesScreen) error { return s.submitForm(permissions.Deny) },
		},
	}
}

func (s *overridesScreen) typed() (err error) {
	if s.subject, err = s.readSubject(s.ID("subject")); err != nil {
		return err
	}
	if s.scope, err = s.readScope(s.ID("channel")); err != nil {
		return err
	}
	if s.pattern, err = s.readPattern(); err != nil {
		return err
	}
	switch effect := s.String("effect"); {
	case effect == "" || s.subject.ID == 0 || s.pattern == "":
		s.adding = effect != "" && effect != effectClear
		return s.showUnused("`subject`, `command` and `effect`", "duration", "reason")
	case effect == effectClear:
		return s.clear()
	default:
		return s.save(permissions.Effect(effect))
	}
}

func (s *overridesScreen) pickSubject() (err error) {
	if s.subject, err = s.readSubject(s.picked()); err != nil {
		return err
	}
	s.page = 0
	return s.show()
}

func (s *overridesScreen) pickScope() (err error) {
	if s.scope, err = s.readScope(s.picked()); err != nil {
		return err
	}
	s.page = 0
	return s.show()
}

// clear removes the overrides for the state's subject, pattern and scope.
func (s *overridesScreen) clear() error {
	if ui.Timed(s.Context) {
		return s.refuseDuration("set the opposite effect with that duration")
	}
	permanent := permissions.Override{Subject: s.subject, Pattern: s.pattern, Scope: s.scope}
	temporary := permanent
	temporary.Expires = s.Actor.Now
	s.unchanged = "There is no override for just that subject, command and place. " + ownRules
	return s.apply(rules.Remove(permanent, temporary))
}

// save writes an override for the state's subject, pattern and scope.
func (s *overridesScreen) save(effect permissions.Effect) error {
	expires, err := ui.Expiry(s.Context, s.Actor.Now)
	if err != nil {
		return err
	}
	rule := permissions.Override{Subject: s.subject, Pattern: s.pattern, Scope: s.scope, Effect: effect, Expires: expires, Reason: s.String("reason")}
	s.overridesState = overridesState{subject: s.subject}
	return s.apply(rules.SetOverride(rule))
}

func (s *overridesState) matches(o permissions.Override) bool {
	switch {
	case s.subject.ID != 0 && o.Subject != s.subject:
		return false
	case s.scope != 0 && o.Scope != s.scope:
		return false
	}
	return s.pattern == "" || s.pattern.Covers(o.Pattern) || o.Pattern.Covers(s.pattern)
}

func (s *overridesScreen) draw() (ui.Panel, error) {
	if s.adding {
		return s.drawForm(), nil
	}
	all := running[permissions.Override](s.request)
	matching := slices.DeleteFunc(slices.Clone(all), func(o permissions.Override) bool { return !s.matches(o) })
	page, shown, lines := ui.Paginate(matching, s.page, listPageSize, func(o permissions.Override) string { return s.Names.Rule(o) })
	filter := s.filterWords()

	panel := ui.Panel{Title: "Overrides", Lines: []string{"An override allows or denies commands to a member or role, whatever their rank."}}
	if len(all) > 0 && filter != "" {
		panel.Say(fmt.Sprintf("Showing %d of %d: those%s.", len(matching), len(all), filter))
	}
	panel.Say("")
	if len(matching) == 0 {
		panel.Say("There are none to show. Press **Add** to make one.")
	}
	panel.Say(phrase.Bullets(lines)...)
	choices := ruleChoices(s.request, removable(s.request, shown), func(o permissions.Override) string { return rules.RuleID(o) })
	if len(all) > 0 {
		panel.Add(
			s.subjectPicker(discordgo.MentionableSelectMenu, "Filter by member or role", s.subject),
			s.menu("Filter by command", s.filterChoices(all)),
			s.channelPicker("where", "Filter by channel or category", s.scope),
		)
	}
	panel.Add(ui.MultiMenu("Remove overrides", control(s, "remove"), choices))

	back := home()
	if filter != "" {
		back = link(&overridesState{})
	}
	s.finish(&panel, page, back, ui.Primary("Add", link(&overridesState{subject: s.subject, pattern: s.pattern, scope: s.scope, adding: true})))
	return panel, nil
}

func (s *overridesScreen) filterWords() (words string) {
	if s.subject.ID != 0 {
		words += " for " + s.Names.Subject(s.subject)
	}
	if s.pattern != "" {
		words += " on " + s.Names.Pattern(s.pattern)
	}
	return words + s.Names.In(s.scope)
}

// filterChoices offers the patterns that overrides have. Past the 25 that fit,
// the typed form filters by any.
func (s *overridesScreen) filterChoices(all []permissions.Override) []ui.Choice {
	patterns := []permissions.Pattern{""}
	for _, o := range all {
		if o.Pattern != permissions.Everything {
			patterns = append(patterns, o.Pattern)
		}
	}
	slices.Sort(patterns)
	patterns = slices.Compact(patterns)
	choices := s.patternChoices(patterns[:min(len(patterns), ui.MaxChoices)], overridesState{subject: s.subject, scope: s.scope})
	choices[0].Label, choices[0].Default = "Any command", false
	return choices
}

// patternChoices makes destinations that differ from at only in their pattern.
func (s *overridesScreen) patternChoices(patterns []permissions.Pattern, at overridesState) (choices []ui.Choice) {
	for _, pattern := range patterns {
		at.pattern = pattern
		choice := destination(s.Names.Plain().Pattern(pattern), s.registry.Usage[pattern].Description, &at)
		choice.Default = pattern == s.pattern
		choices = append(choices, choice)
	}
	return choices
}
