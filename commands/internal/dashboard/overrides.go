package dashboard

import (
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	effectClear  = "clear"
	reasonLength = 200
)

func overrides() screen {
	effect := ui.Opt(discordgo.ApplicationCommandOptionString, "effect", "Allow it, deny it, or clear the override")
	for _, word := range []string{string(permissions.Allow), string(permissions.Deny), effectClear} {
		effect.Choices = append(effect.Choices, &discordgo.ApplicationCommandOptionChoice{Name: word, Value: word})
	}
	s := screen{
		name: overridesScreen, description: "Allow or deny commands to a member or role, whatever their rank",
		draw: (*visit).drawOverrides, typed: (*visit).typedOverrides,
		options: []ui.Option{
			ui.Opt(discordgo.ApplicationCommandOptionMentionable, "subject", "The member or role"),
			ui.Completed("command", "A command, a module, or * for all"), effect,
			ui.Channel("channel", "Only in this channel or category"),
			ui.DurationOption("How long it lasts"), ui.Text("reason", "A note for other admins", reasonLength),
		},
		controls: controls{"remove": (*visit).removeOverrides},
	}
	for _, effect := range []permissions.Effect{permissions.Allow, permissions.Deny} {
		s.controls["ask-"+string(effect)] = func(v *visit) error { return v.openOverrideForm(effect) }
		s.controls[string(effect)] = func(v *visit) error { return v.override(effect) }
	}
	return s
}

func (v *visit) typedOverrides() error {
	if err := v.readItem("subject"); err != nil {
		return err
	}
	switch effect := v.String("effect"); {
	case effect == "" || v.at.subject.ID == 0 || v.at.pattern == "":
		v.at.form = effect != "" && effect != effectClear
		return v.showUnused("`subject`, `command` and `effect`", "duration", "reason")
	case effect == effectClear:
		if err := v.refuseDuration("set the opposite effect with that duration"); err != nil {
			return err
		}
		permanent := permissions.Override{Subject: v.at.subject, Pattern: v.at.pattern, Scope: v.at.scope}
		expiring := permanent
		expiring.Expires = v.Now
		return v.apply(remove(permanent, expiring))
	default:
		return v.override(permissions.Effect(effect))
	}
}

// override writes an override for the state's subject, pattern and scope.
func (v *visit) override(effect permissions.Effect) error {
	expires, err := ui.Expiry(v.Context, v.Now)
	if err != nil {
		return err
	}
	subject := v.at.subject
	if !subject.Role && v.d.Member(v.Server, subject.ID, nil).Standing != permissions.Ordinary {
		return bot.Errorf("An override for %s would have no effect: the server's owner, and the bot's owners and sysadmins, bypass every rule.", phrase.User(subject.ID))
	}
	rule := permissions.Override{Subject: subject, Pattern: v.at.pattern, Scope: v.at.scope, Effect: effect, Expires: expires, Reason: v.String("reason")}
	v.at = state{subject: subject}
	return v.apply(put(rule))
}

// drawOverrides lists the overrides, with the state as a filter.
func (v *visit) drawOverrides() (ui.Panel, error) {
	if v.at.form {
		return v.drawOverrideForm(), nil
	}
	at := v.at
	all := running[permissions.Override](v)
	matching := slices.DeleteFunc(slices.Clone(all), func(o permissions.Override) bool {
		return at.subject.ID != 0 && o.Subject != at.subject || at.scope != 0 && o.Scope != at.scope ||
			at.pattern != "" && !at.pattern.Covers(o.Pattern) && !o.Pattern.Covers(at.pattern)
	})
	page, shown, lines := ui.Paginate(matching, at.page, listPageSize, func(o permissions.Override) string { return v.Names.Rule(o) })

	panel := ui.Panel{Title: "Overrides", Lines: []string{"An override allows or denies commands to a member or role, whatever their rank."}}
	if filter := v.filterWords(); len(all) > 0 && filter != "" {
		panel.Say(fmt.Sprintf("Showing %d of %d: those%s.", len(matching), len(all), filter))
	}
	panel.Say("")
	if len(matching) == 0 {
		panel.Say("There are none to show. Press **Add** to make one.")
	}
	var choices []ui.Choice
	for i, o := range shown {
		panel.Say(fmt.Sprintf("%d. %s", i+1, lines[i]))
		choices = append(choices, ui.Choice{Label: fmt.Sprintf("Line %d", i+1), Description: v.Names.Plain().Rule(o), Value: digestOf(o)})
	}
	if len(all) > 0 {
		panel.Add(
			v.subjectPicker(discordgo.MentionableSelectMenu, "Filter by member or role"),
			v.menu("Filter by command", v.filterChoices(all)),
			v.scopePicker("Filter by channel or category"),
		)
	}
	panel.Add(ui.MultiMenu("Remove overrides", v.control("remove", at), choices))
	back := home()
	if v.filterWords() != "" {
		back = link(overridesScreen, state{})
	}
	v.close(&panel, page, back, ui.Primary("Add", v.up(state{subject: at.subject, pattern: at.pattern, scope: at.scope, form: true})))
	return panel, nil
}

func (v *visit) filterWords() (words string) {
	if v.at.subject.ID != 0 {
		words += " for " + v.Names.Subject(v.at.subject)
	}
	if v.at.pattern != "" {
		words += " on " + v.Names.Pattern(v.at.pattern)
	}
	return words + v.Names.In(v.at.scope)
}

// filterChoices offers the patterns that overrides have. Past the 25 that fit,
// the typed form filters by any.
func (v *visit) filterChoices(all []permissions.Override) []ui.Choice {
	patterns := []permissions.Pattern{""}
	for _, o := range all {
		if o.Pattern != permissions.Everything {
			patterns = append(patterns, o.Pattern)
		}
	}
	slices.Sort(patterns)
	patterns = slices.Compact(patterns)
	choices := v.patternChoices(patterns[:min(len(patterns), ui.MaxChoices)], state{subject: v.at.subject, scope: v.at.scope})
	choices[0].Label, choices[0].Default = "Any command", false
	return choices
}

// patternChoices makes destinations that differ from at only in their pattern.
func (v *visit) patternChoices(patterns []permissions.Pattern, at state) (choices []ui.Choice) {
	for _, at.pattern = range patterns {
		choice := destination(v.Names.Plain().Pattern(at.pattern), v.d.Usage[at.pattern].Description, at)
		choice.Default = at.pattern == v.at.pattern
		choices = append(choices, choice)
	}
	return choices
}

// digestOf covers all that an override says, so that a panel which shows an allow
// cannot remove the deny that has since taken its place.
func digestOf(o permissions.Override) string { return ui.Digest(fmt.Sprintf("%#v", o)) }

func (v *visit) removeOverrides() error {
	return v.apply(func(d *permissions.Draft) error {
		d.Remove(func(rule permissions.Rule) bool {
			o, ok := rule.(permissions.Override)
			return ok && slices.Contains(v.Values(), digestOf(o))
		})
		return nil
	})
}
