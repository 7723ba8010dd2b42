package panel

import (
	"github.com/rankgate/rankgate/internal/app/rules"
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
