package dashboard

import (
	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

// openModal opens a form. After a refusal, its fields hold what was typed before.
func (r *request) openModal(submit, title string, fields ...discordgo.TextInput) error {
	if r.keptForm != "" {
		typed, err := r.editor.KeptForm(r, r.Actor, r.keptForm)
		if err != nil {
			return err
		}
		for i, field := range fields {
			if text, kept := typed[field.CustomID]; kept {
				fields[i].Value = text
			}
		}
	}
	return r.Modal(submit, title, fields...)
}

// submitModal runs save. If that is refused, it keeps what the named fields hold, and
// the refusal gets a button that opens the form again with the control reopen.
func (r *request) submitModal(reopen string, save func() error, fields ...string) error {
	refusal := save()
	if !app.IsRefusal(refusal) {
		return refusal
	}
	typed, note := rules.Form{}, "**You typed**"
	for _, name := range fields {
		typed[name] = r.String(name)
		if typed[name] != "" {
			note += "\n- " + name + ": " + phrase.Escape(typed[name])
		}
	}
	key, err := r.editor.KeepForm(r, r.Actor, typed)
	if err != nil {
		return refusal
	}
	again := wording.Button{Label: "Edit what you typed", CustomID: withArg(reopen, keptFormLetter, key)}
	return &app.Retry{Refusal: refusal, Note: note, Buttons: []wording.Button{again}}
}
