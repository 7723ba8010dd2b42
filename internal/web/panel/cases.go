package panel

import (
	"cmp"
	"strconv"

	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/models"
)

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
