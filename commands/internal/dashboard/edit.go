package dashboard

import (
	"github.com/bwmarrin/discordgo"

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

// submit submits an edit or, after Confirm, confirms it.
func (r *request) submit(edit rules.Edit) (rules.Result, error) {
	switch {
	case r.confirmation != "":
		return r.editor.Confirm(r, r.Actor, edit, r.confirmation)
	case r.Interaction().Type == discordgo.InteractionApplicationCommand:
		return r.editor.Submit(r, r.Actor, edit, rules.Typed)
	case r.screen.command() == analysis.ConfigAudit:
		return r.editor.Submit(r, r.Actor, edit, rules.AuditLog)
	}
	return r.editor.Submit(r, r.Actor, edit, rules.Clicked)
}

// propose is for an edit that fits in the custom ID of its Confirm.
func (r *request) propose(edit rules.Edit, p prompt) error {
	result, err := r.submit(edit)
	if err != nil {
		return err
	}
	return r.showResult(result, p)
}

// apply is for an edit that usually needs no Confirm. If it does, the editor keeps it.
func (r *request) apply(edit rules.Edit) error {
	result, err := r.submit(edit)
	if err == nil && result.Waits() {
		err = r.editor.Keep(r, r.Actor, result)
	}
	if err != nil {
		return err
	}
	return r.showResult(result, prompt{title: "Save this change?", confirm: control(r.screen, "kept"), cancel: link(r.screen)})
}

// confirmKept is the Confirm of apply. Like undo, it needs no more of the panel's state.
func (r *request) confirmKept() error {
	r.decode(r.Args(), append(r.screen.fields(), textField(confirmationLetter, &r.confirmation)))
	edit, err := r.editor.Kept(r, r.Actor, r.confirmation)
	if err != nil {
		return err
	}
	return r.apply(edit)
}

// showResult shows a preview, or the screen under a report.
func (r *request) showResult(result rules.Result, p prompt) error {
	if !result.Waits() {
		return r.report(result)
	}
	panel := ui.Panel{Title: p.title, Colour: wording.Careful, Lines: p.intro, Footer: "Nothing changes until you confirm."}
	if result.Irreversible {
		panel.Say("⚠️ **You could not undo this yourself.** That would take the server's owner, or someone with more authority.", "")
	}
	if result.Access != nil {
		panel.Say(r.Names.ChannelAccess(*result.Access)...)
		panel.Say("")
	}
	panel.Say(r.describe(result, previewLength)...)
	if result.Status == rules.Outdated {
		panel.Notice = &wording.Embed{Title: "Please look again", Colour: wording.Careful, Lines: []string{
			"The rules have changed since that preview, or a channel's permissions have, so nothing was saved. This is what would happen now.",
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
	return r.propose(edit, prompt{title: "Undo this change?", confirm: undoControl(r.screen, number), cancel: link(r.screen)})
}
