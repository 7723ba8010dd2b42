package panel

import (
	"cmp"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
)

// article is a page of paragraphs.
type article struct{ Lines []*prose }

func (article) template() string { return "article" }

func (r *request) articleOf(embed wording.Embed) page {
	return page{Title: r.names.Text(embed.Title), view: article{r.sayEach(embed.Lines)}}
}

// explain is /access explain for a member, and without one /access who.
func (r *request) explain() (page, error) {
	scope, scopeErr := r.id("channel")
	user, userErr := r.id("member")
	pattern, patternErr := r.Actor.Catalog.Resolve(r.text("command"))
	if err := cmp.Or(scopeErr, userErr, patternErr); err != nil {
		return page{}, err
	}
	command, single := r.Actor.Catalog.Command(pattern)
	if !single {
		return page{}, app.Errorf("Name one command, not a module or a group.")
	}
	question := rules.Question{Command: command, Scope: scope}
	if user == 0 {
		access, err := r.inspector.Who(r.Actor, question)
		if err != nil {
			return page{}, err
		}
		opening, list := r.names.CommandAccess(access)
		return r.articleOf(wording.Embed{Title: "Who can run " + r.names.Request(access.Request), Lines: append(opening, list...)}), nil
	}
	as, err := r.inspector.MemberDecisions(r, r.Actor, user, scope)
	if err != nil {
		return page{}, err
	}
	explanation, err := r.inspector.Explain(r, r.Actor, question, user, as.Roles)
	return r.articleOf(r.names.Explanation(explanation, true)), err
}
