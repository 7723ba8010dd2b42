package rules

import (
	"context"
	"encoding/json"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Form is what was typed into a form, by the name of each field.
type Form map[string]string

// KeepForm stores what the actor typed into a form that was refused, and returns the
// key under which KeptForm has it for a day.
func (e *Editor) KeepForm(ctx context.Context, actor app.Actor, form Form) (key string, err error) {
	content, err := json.Marshal(form)
	if err != nil {
		return "", err
	}
	key = phrase.Digest(string(content))
	return key, e.keep(ctx, actor, formPrefix+key, content)
}

// formPrefix keeps the keys of forms apart from the confirmations of previews.
const formPrefix = "form/"

// KeptForm returns what KeepForm stored, or nothing if that is gone.
func (e *Editor) KeptForm(ctx context.Context, actor app.Actor, key string) (form Form, err error) {
	row, err := e.pending.Get(ctx, actor.Server.ID, actor.ID, formPrefix+key, actor.Now)
	if row == nil {
		return nil, err
	}
	err = json.Unmarshal([]byte(row.Content), &form)
	return form, err
}
