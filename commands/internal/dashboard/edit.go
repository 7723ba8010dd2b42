package dashboard

import (
	"errors"
	"fmt"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/permissions"
)

// plan is the changes of an edit.
type plan = func(*permissions.Draft) error

// put plans to add rules.
func put(rules ...permissions.Rule) plan {
	return func(d *permissions.Draft) error { return d.Put(rules...) }
}

// remove plans to remove the rules that have the keys of the given ones.
func remove(rules ...permissions.Rule) plan {
	return func(d *permissions.Draft) error {
		for _, rule := range rules {
			d.Delete(rule.Key())
		}
		return nil
	}
}

// edit is the caller's edit with a plan, named after this screen.
func (v *visit) edit(p plan) permissions.Edit {
	return permissions.Edit{
		Guild: v.Guild(), Editor: v.Caller, Server: v.d.Server(v.Server), Action: actionOf(v.screen.name),
		Plan: p, Accept: v.accept,
	}
}

// accept has the last word on an edit, under the server's lock.
func (v *visit) accept(o permissions.Outcome) error {
	for _, change := range o.Changes {
		if change.After != nil && v.dangling(change.After) {
			return bot.Errorf("That role or channel no longer exists, so nothing was changed.")
		}
	}
	return v.mayMake(o.Before, o.Entry)
}

// dangling reports whether a rule names what the server lacks, as one from an
// old panel may, or a role as if it were a member.
func (v *visit) dangling(rule permissions.Rule) bool {
	subject := rule.Key().Subject
	return core.Dangling(v.Server, rule) || v.Subject(subject.ID) != subject
}

// mayMake gates changes as the commands that make them, whichever control led to them.
func (v *visit) mayMake(policy *permissions.Policy, entry permissions.Entry) error {
	require := func(name permissions.Pattern) error { return v.d.Require(policy, name, v.Caller, v.Request().Place) }
	if entry.Action == permissions.ActionImport {
		return require(importScreen)
	}
	passed := map[permissions.Pattern]bool{}
	for _, change := range entry.Changes {
		name := analysis.Screen(change.Rule())
		if entry.Action == actionOf(ranksScreen) {
			name = ranksScreen // a rank takes its assignments along
		}
		if !passed[name] {
			if err := require(name); err != nil {
				return err
			}
		}
		passed[name] = true
	}
	return nil
}

// apply makes an edit at once, and shows the screen under a report of it.
func (v *visit) apply(p plan) error { return v.commit(v.edit(p)) }

func (v *visit) commit(edit permissions.Edit) error {
	outcome, err := v.d.Apply(v, edit)
	if err != nil {
		return err
	}
	return v.report(outcome)
}

// proposal is an edit that shows its effect first, and waits for Confirm.
type proposal struct {
	edit    permissions.Edit
	title   string
	intro   []string
	control string                         // that leads here again, with the same state
	then    state                          // where the screen is afterwards
	draw    func(*visit) (ui.Panel, error) // if set, shown afterwards in place of the screen
	cancel  string                         // a custom ID
}

var errOutdated = errors.New("the preview is out of date")

// propose previews an edit or, if the state holds the seal of that very
// preview, makes it. The seal is checked under the server's lock.
func (v *visit) propose(p proposal) error {
	panel := ui.Panel{Title: p.title, Colour: ui.Careful, Lines: p.intro}
	asked := v.at
	v.at = p.then
	if p.draw != nil {
		v.screen.draw = p.draw
	}
	if asked.seal != "" {
		sealed := p.edit
		sealed.Accept = func(o permissions.Outcome) error {
			if seal(o) != asked.seal {
				return errOutdated
			}
			return p.edit.Accept(o)
		}
		if err := v.commit(sealed); !errors.Is(err, errOutdated) {
			return err
		}
		panel.Notice = &ui.Panel{Title: "Please look again", Colour: ui.Careful, Lines: []string{
			"The rules have changed since that preview, so nothing was saved. This is what would happen now.",
		}}
	}
	outcome, err := v.d.Policies.Preview(v, p.edit)
	if err != nil {
		return err
	}
	if len(outcome.Changes) == 0 {
		return v.report(outcome)
	}
	panel.Say(v.describe(outcome, previewLength)...)
	panel.Footer = "Nothing changes until you confirm."
	asked.seal = seal(outcome)
	panel.Add(ui.Row{ui.Primary("Confirm", v.control(p.control, asked)), ui.Button("Cancel", p.cancel)})
	return panel.Show(v.Context)
}

// seal identifies a preview by the policy it started from and the changes it showed.
func seal(o permissions.Outcome) string {
	return ui.Digest(fmt.Sprintf("%d %#v", o.Before.Version(), o.Changes))
}
