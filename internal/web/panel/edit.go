package panel

import (
	"maps"
	"net/url"
	"slices"
	"strconv"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/web/serving"
)

// linesShown bounds each list in an edit's report.
const linesShown = 200

// forms reads each of the panel's forms as an edit, and names the page that it is on.
var forms = map[string]struct {
	read func(*request) (rules.Edit, error)
	back string
}{
	"matrix":   {(*request).readMatrix, ""},
	"rank":     {(*request).readRank, "ranks"},
	"roles":    {(*request).readRoles, "ranks"},
	"member":   {(*request).readMember, "exceptions"},
	"override": {(*request).readOverride, "exceptions"},
	"remove":   {(*request).readRemoval, "exceptions"},
	"undo":     {(*request).readUndo, "audit"},
}

type editView struct {
	Changes, Effect, Warnings []*prose
	Back                      string
	Meanwhile                 bool     // the rules have changed since the form or the preview was shown
	Again                     []option // the form's fields, for Confirm to send again
	Saved                     int64    // the audit entry, if its author can undo it
}

func (editView) template() string { return "edit" }

// edit shows what a form would do, and does it once it comes back with the confirmation of
// just that.
func (r *request) edit() (page, error) {
	form, known := forms[r.text("form")]
	if !known {
		return page{}, app.Errorf("That form is not one of the panel's.")
	}
	if !r.form.Has("at") {
		r.form.Set("at", strconv.FormatInt(r.Actor.Now.Unix(), 10)) // so that a duration ends when its preview said
	}
	edit, err := form.read(r)
	if err != nil {
		return page{}, err
	}
	result, err := r.editor.Confirm(r, r.Actor, edit, rules.Confirmation(r.text("confirmation")))
	if err != nil {
		return page{}, err
	}
	report := serving.ReportOf(r.Actor, result)
	v := editView{Changes: r.saySome(report.Changes), Effect: r.saySome(report.Effect), Warnings: r.saySome(report.Warnings), Back: "./" + form.back}
	if form.back == "" && r.text("channel") != "" {
		v.Back += "?" + url.Values{"channel": {r.text("channel")}}.Encode()
	}
	switch {
	case result.Waits():
		v.Meanwhile = result.Status == rules.Outdated || r.form.Has("version") && r.number("version") != result.Before.Version()
		v.Again = r.fieldsWith(result.Confirmation)
		return page{Title: "Review the change", view: v}, nil
	case result.Status == rules.Unchanged:
		return page{Title: "Nothing to change", view: v}, nil
	case result.Undoes != 0:
		return page{Title: "Undone", view: v}, nil
	case !result.Irreversible && r.may(analysis.ConfigAudit):
		v.Saved = result.Number
	}
	return page{Title: "Saved", view: v}, nil
}

func (r *request) saySome(lines []string) []*prose {
	if more := len(lines) - linesShown; more > 0 {
		lines = append(lines[:linesShown], "…and "+strconv.Itoa(more)+" more")
	}
	return r.sayEach(lines)
}

func (r *request) fieldsWith(confirmation rules.Confirmation) (fields []option) {
	r.form.Del("version")
	r.form.Set("confirmation", string(confirmation))
	for _, name := range slices.Sorted(maps.Keys(r.form)) {
		if value := r.form.Get(name); value != "" {
			fields = append(fields, option{Label: name, Value: value})
		}
	}
	return fields
}
