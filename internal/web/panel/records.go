package panel

import (
	"cmp"
	"strconv"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/models"
)

// changesListed is how many of an entry's changes the list of entries shows.
const changesListed = 10

type auditView struct {
	User    string
	Entries []auditRow
	Pager   pager
}

func (auditView) template() string { return "audit" }

type auditRow struct {
	Number   int64
	Heading  *prose
	Changes  []*prose
	More     int
	Undoable bool
}

func (r *request) audit() (page, error) {
	if number := r.number("entry"); number != 0 {
		return r.auditEntry(number)
	}
	user, err := r.id("member")
	if err != nil {
		return page{}, err
	}
	entries, total, err := r.inspector.Audit(r, r.Actor, user, r.pageIndex()*pageSize, pageSize)
	v := auditView{User: r.text("member"), Pager: r.pager(total)}
	if len(entries) == 0 && total > 0 { // past the last page
		entries, _, err = r.inspector.Audit(r, r.Actor, user, (v.Pager.Number-1)*pageSize, pageSize)
	}
	for _, entry := range entries {
		listed := entry.Changes[:min(len(entry.Changes), changesListed)]
		v.Entries = append(v.Entries, auditRow{
			entry.Number, r.say(r.names.Entry(entry)), r.sayEach(r.names.Changes(listed)), len(entry.Changes) - len(listed), rules.Undoable(entry),
		})
	}
	return page{Title: "Audit log", view: v}, err
}

// auditEntry shows all changes of one entry, in pages.
func (r *request) auditEntry(number int64) (page, error) {
	entry, err := r.inspector.AuditEntry(r, r.Actor, number)
	if err != nil {
		return page{}, err
	}
	changes, pager := pageOf(r, entry.Changes)
	shown := auditRow{Number: number, Heading: r.say(r.names.Entry(entry)), Changes: r.sayEach(r.names.Changes(changes)), Undoable: rules.Undoable(entry)}
	return page{Title: "Audit log", view: auditView{Entries: []auditRow{shown}, Pager: pager}}, nil
}

type casesView struct {
	User, Moderator string
	Kinds           []option
	Rows            []caseRow
	MayView         bool
	Pager           pager
}

func (casesView) template() string { return "cases" }

type caseRow struct {
	Number  int64
	Summary *prose
}

func (r *request) searchCases() (page, error) {
	user, userErr := r.id("member")
	moderator, moderatorErr := r.id("moderator")
	if err := cmp.Or(userErr, moderatorErr); err != nil {
		return page{}, err
	}
	filter := moderation.Filter{User: user, Moderator: moderator, Kind: models.CaseKind(r.text("type"))}
	found, err := r.cases.Search(r, r.Actor, filter, r.pageIndex(), pageSize)
	v := casesView{
		User: r.text("member"), Moderator: r.text("moderator"), Kinds: []option{{Label: "All types"}},
		MayView: r.may(moderation.ViewCommand), Pager: r.pager(found.Total),
	}
	for _, kind := range moderation.Kinds() {
		v.Kinds = append(v.Kinds, option{string(kind), string(kind), kind == filter.Kind})
	}
	for _, c := range found.Cases {
		v.Rows = append(v.Rows, caseRow{c.Number, r.say(r.names.CaseSummary(withoutUsernames(c)))})
	}
	return page{Title: "Cases", view: v}, err
}

func (r *request) viewCase() (page, error) {
	number, _ := strconv.ParseInt(r.http.PathValue("number"), 10, 64)
	history, err := r.cases.View(r, r.Actor, number)
	if err != nil {
		return page{}, err
	}
	history.Case = withoutUsernames(history.Case)
	return r.articleOf(r.names.CaseHistory(history)), nil
}

// withoutUsernames keeps a user from being named twice, since the page names each mention.
func withoutUsernames(c models.Case) models.Case {
	c.UserName, c.ModeratorName = "", ""
	return c
}

type doctorView struct {
	Problems, Notes int
	Findings        []findingRow
	Pager           pager
}

func (doctorView) template() string { return "doctor" }

type findingRow struct {
	Harmless      bool
	Problem, Cure *prose
}

func (r *request) doctor() (page, error) {
	findings, err := r.inspector.Doctor(r, r.Actor)
	problems, notes := analysis.SplitFindings(findings)
	shown, pager := pageOf(r, append(problems, notes...))
	v := doctorView{Problems: len(problems), Notes: len(notes), Pager: pager}
	for _, finding := range shown {
		words := r.names.Finding(finding)
		v.Findings = append(v.Findings, findingRow{finding.Harmless(), r.say(words.Problem), r.say(words.Cure)})
	}
	return page{Title: "Doctor", view: v}, err
}
