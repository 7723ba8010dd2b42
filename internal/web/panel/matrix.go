package panel

import (
	"cmp"
	"strconv"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// rolesNamed is how many of a rank's roles head its column.
const rolesNamed = 3

type matrixView struct {
	Places         []option // empty for one who may not ask about a place
	Scope, Member  string
	Where          string
	Version        int64
	MayEdit        bool
	MayExplain     bool
	MaySeeOverride bool

	Columns []column
	Modules []module
	As      *prose // the member whom it is shown as, in place of the ranks
}

func (matrixView) template() string { return "matrix" }

type column struct {
	Rank          permissions.Rank
	Name, Holders string
}

type module struct {
	Own  row // the module's own requirement
	Rows []row
}

type row struct {
	Name         permissions.Pattern
	Title, Needs string
	Exceptions   int
	Cells        []cell
	Unset        cell   // the last column, which removes its requirement
	Why          *prose // for the member whom the matrix is shown as
	Allowed      bool
}

// cell is a radio button. The one that holds now has no value, so only changes are sent.
type cell struct {
	Value, Why       string
	Allowed, Current bool
}

func (r *request) matrix() (page, error) {
	scope, scopeErr := r.id("channel")
	user, userErr := r.id("member")
	grid, err := r.inspector.Grid(r.Actor, scope)
	if err := cmp.Or(scopeErr, userErr, err); err != nil {
		return page{}, err
	}
	plain := r.names.Plain()
	v := matrixView{
		Scope: r.text("channel"), Member: r.text("member"), Where: cmp.Or(plain.In(scope), " in the whole server"), Version: r.Actor.Policy.Version(),
		MayEdit: r.may(analysis.ConfigCommands), MayExplain: r.may(analysis.AccessExplain), MaySeeOverride: r.may(analysis.ConfigOverrides),
	}
	if r.may(analysis.AccessWho) {
		v.Places = r.places(scope)
	}
	var as rules.MemberDecisions
	if user != 0 {
		if as, err = r.inspector.MemberDecisions(r, r.Actor, user, scope); err != nil {
			return page{}, err
		}
		v.As = r.say(phrase.User(user) + " has " + r.names.Rank(as.Rank) + r.names.RankSource(as.RankSource) + ".")
	}
	for _, rank := range grid.Ranks {
		v.Columns = append(v.Columns, r.column(rank))
	}

	d := matrixDrawer{r, plain, grid, map[reasonKey]string{}}
	for _, gridRow := range grid.Rows {
		if name := analysis.ModuleOf(gridRow.Command.Name); len(v.Modules) == 0 || v.Modules[len(v.Modules)-1].Own.Name != name {
			v.Modules = append(v.Modules, module{Own: d.moduleRow(name)})
		}
		drawn, last := d.commandRow(gridRow), &v.Modules[len(v.Modules)-1]
		if decision := as.Decisions[drawn.Name]; user != 0 {
			drawn.Allowed, drawn.Why = decision.Allowed, r.say(r.names.Reason(decision))
		}
		if drawn.Name == last.Own.Name {
			last.Own.Cells = nil // a module of one command, whose row says it all
		}
		last.Rows = append(last.Rows, drawn)
	}
	return page{Title: "Matrix", view: v}, nil
}

func (r *request) column(rank analysis.RankSummary) column {
	name, _ := r.Actor.Policy.RankName(rank.Rank)
	c := column{Rank: rank.Rank, Holders: phrase.List(phrase.Each(rank.Roles, r.names.Plain().Subject), rolesNamed)}
	if name.Name != "" {
		c.Name = phrase.Name(name.Name, 30)
	}
	switch {
	case rank.Rank == 0:
		c.Holders = "everyone"
	case len(rank.Members) > 0 && c.Holders != "":
		c.Holders += "; " + phrase.Count(len(rank.Members), "member")
	case len(rank.Members) > 0:
		c.Holders = phrase.Count(len(rank.Members), "member")
	}
	return c
}

// matrixDrawer makes the rows of one grid.
type matrixDrawer struct {
	*request
	plain   wording.Names
	grid    analysis.Grid
	reasons map[reasonKey]string // thousands of cells share a few
}

type reasonKey struct {
	step    permissions.Step
	rule    permissions.Rule
	allowed bool
}

func (d matrixDrawer) moduleRow(name permissions.Pattern) row {
	var own *permissions.Requirement
	if requirement, set := d.Actor.Policy.Requirement(name, d.grid.Place); set {
		own = &requirement
	}
	drawn := d.row(name, d.plain.Module(name), own)
	for i, rank := range d.grid.Ranks {
		drawn.Cells[i].Why = "The " + drawn.Title + " module needs " + d.plain.Rank(rank.Rank) + ", except where a command has a rank of its own."
	}
	return drawn
}

func (d matrixDrawer) commandRow(gridRow analysis.GridRow) row {
	drawn := d.row(gridRow.Command.Name, d.plain.Command(gridRow.Command), gridRow.Requirement)
	drawn.Exceptions = gridRow.Exceptions
	if gridRow.Requirement == nil && gridRow.Command.Open {
		drawn.Needs = "open unless a rank is set"
	} else if gridRow.Requirement == nil {
		drawn.Needs = "closed until a rank is set"
	}
	for i, decision := range gridRow.Decisions {
		verdict := " cannot run "
		if decision.Allowed {
			verdict = " can run "
		}
		drawn.Cells[i].Allowed = decision.Allowed
		drawn.Cells[i].Why = "Rank " + strconv.Itoa(int(decision.Rank)) + verdict + drawn.Title + ". " + d.reason(decision)
	}
	return drawn
}

// row marks the cell of the requirement that governs a pattern. Only one that is for just
// that pattern and place can be removed there.
func (d matrixDrawer) row(name permissions.Pattern, title string, governing *permissions.Requirement) row {
	drawn := row{Name: name, Title: title, Unset: cell{Current: governing == nil, Why: "No rank is set for " + title + "."}}
	for _, rank := range d.grid.Ranks {
		c := cell{Current: governing != nil && governing.Rank == rank.Rank}
		if !c.Current {
			c.Value = strconv.Itoa(int(rank.Rank))
		}
		drawn.Cells = append(drawn.Cells, c)
	}
	switch {
	case governing == nil:
	case governing.Pattern == name && governing.Scope == analysis.ScopeOf(d.grid.Place):
		drawn.Unset = cell{Value: rules.NoRank, Why: "Remove the rank that is set for " + title + " here."}
	case governing.Pattern == name:
		drawn.Needs = "as" + cmp.Or(d.plain.In(governing.Scope), " in the whole server")
	default:
		drawn.Needs = "as " + d.plain.Pattern(governing.Pattern) + d.plain.In(governing.Scope)
	}
	return drawn
}

func (d matrixDrawer) reason(decision permissions.Decision) string {
	key := reasonKey{decision.Step, decision.Rule, decision.Allowed}
	if d.reasons[key] == "" {
		d.reasons[key] = d.names.Text(d.names.Reason(decision))
	}
	return d.reasons[key]
}
