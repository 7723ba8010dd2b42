package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
)

// prompt is how a preview asks for Confirm.
type prompt struct {
	title string
	intro []string
	// confirm is the custom ID of the control that submits the same edit again, and
	// cancel that of the way back.
	confirm, cancel string
}

// apply submits an edit that needs no Confirm, and shows the screen under a report of it.
func (r *request) apply(edit rules.Edit) error { return r.propose(edit, prompt{}) }

// propose submits an edit or, after Confirm, confirms it.
func (r *request) propose(edit rules.Edit, p prompt) (err error) {
	var result rules.Result
	if r.confirmation == "" {
		result, err = r.editor.Submit(r, r.Actor, edit)
	} else {
		result, err = r.editor.Confirm(r, r.Actor, edit, r.confirmation)
	}
	if err != nil {
		return err
	}
	return r.showResult(result, p)
}

// showResult shows a preview, or the screen under a report.
func (r *request) showResult(result rules.Result, p prompt) error {
	if result.Status == rules.Saved || result.Status == rules.Unchanged {
		return r.report(result)
	}
	panel := ui.Panel{Title: p.title, Colour: wording.Careful, Lines: p.intro, Footer: "Nothing changes until you confirm."}
	panel.Say(r.describe(result, previewLength)...)
	if result.Status == rules.Outdated {
		panel.Notice = &wording.Embed{Title: "Please look again", Colour: wording.Careful, Lines: []string{
			"The rules have changed since that preview, so nothing was saved. This is what would happen now.",
		}}
	}
	confirm := withArg(p.confirm, confirmationLetter, string(result.Confirmation))
	panel.Add(ui.Row{ui.Primary("Confirm", confirm), ui.Button("Cancel", p.cancel)})
	return panel.Show(r.Context)
}

// undoControl returns the custom ID that takes back an audit entry, and then shows a screen.
func undoControl(then state, number int64) string {
	return withArg(control(then, "undo"), undoLetter, formatNumber(number))
}

// undo takes back an edit, as a new one. It needs only the entry's number, so it works
// even on a panel whose state can no longer be read.
func (r *request) undo() error {
	var number int64
	r.decode(r.Args(), append(r.screen.fields(), numberField(undoLetter, &number), textField(confirmationLetter, &r.confirmation)))
	edit, err := r.editor.Undo(r, r.Actor, number)
	if err != nil {
		return err
	}
	if r.screen.command() == analysis.ConfigAudit {
		edit = edit.FromAuditLog()
	}
	return r.propose(edit, prompt{title: "Undo this change?", confirm: undoControl(r.screen, number), cancel: link(r.screen)})
}
