package dashboard

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
)

// request is one command or click on a screen.
type request struct {
	*ui.Input
	*Dashboard
	screen screen

	confirmation rules.Confirmation // of the preview whose Confirm was pressed
	keptForm     string             // the key of what was typed into a form that is opened again
	unchanged    string             // says why an edit changes nothing, if there is more to say than usual
	withheld     string             // says why the screen lacks a control
	notice       *wording.Embed     // what the request did, shown above the screen
	saved        int64              // the audit entry that it made, which Undo takes back
}

// show draws the screen.
func (r *request) show() error {
	panel, err := r.screen.draw()
	if err != nil {
		return err
	}
	if r.withheld != "" {
		panel.Say("", "🔒 Not all of this is yours to change. "+r.withheld)
	}
	panel.Notice = r.notice
	return panel.Show(r.Context)
}
