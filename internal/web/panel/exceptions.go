package panel

import (
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// exceptionKinds is the kinds of exception, each with the command that shows it.
var exceptionKinds = []struct {
	label   string
	command permissions.Pattern
}{
	{"Members' own ranks", analysis.ConfigMembers},
	{"Overrides", analysis.ConfigOverrides},
	{"Ranks needed in one place", analysis.ConfigCommands},
	{"Channels and their staff", analysis.ConfigChannels},
}

type exceptionsView struct {
	Search, Command string
	Kinds           []option
	Rows            []exceptionRow
	Pager           pager

	// The choices of the forms, each of which is shown to those who may use it.
	Ranks, Roles, Patterns, Places []option
}

func (exceptionsView) template() string { return "exceptions" }

type exceptionRow struct {
	ID           string
	Rule, Origin *prose
}

func (r *request) exceptions() (page, error) {
	v := exceptionsView{Search: r.text("q"), Command: r.text("command"), Kinds: []option{{Label: "All kinds"}}}
	var (
		all     []permissions.Rule
		refusal error
	)
	for _, kind := range exceptionKinds {
		shown, err := r.inspector.Rules(r.Actor, kind.command)
		if err != nil {
			refusal = err
			continue
		}
		chosen := r.text("kind") == string(kind.command)
		v.Kinds = append(v.Kinds, option{string(kind.command), kind.label, chosen})
		if chosen || r.text("kind") == "" {
			all = append(all, shown...)
		}
	}
	if len(v.Kinds) == 1 {
		return page{}, refusal
	}
	all = slices.DeleteFunc(all, func(rule permissions.Rule) bool {
		_, isRequirement := rule.(permissions.Requirement)
		key := rule.Key()
		inMatrix := isRequirement && key.Scope == 0
		bearsOnCommand := key.Pattern != "" && key.Pattern.Covers(permissions.Pattern(v.Command))
		return inMatrix || v.Command != "" && !bearsOnCommand
	})
	shown, pager := pageOf(r, r.search(all, v.Search))
	v.Pager = pager
	for _, rule := range shown {
		v.Rows = append(v.Rows, exceptionRow{rules.RuleID(rule), r.say(r.names.Rule(rule)), r.say(r.names.Origin(rule))})
	}
	r.addChoices(&v)
	return page{Title: "Exceptions", view: v}, nil
}

// search keeps the rules that have every word. It reads only what the page would show, so
// it cannot be used to guess a hidden channel's name.
func (r *request) search(all []permissions.Rule, typed string) []permissions.Rule {
	words := strings.Fields(phrase.Fold(typed))
	if len(words) == 0 {
		return all
	}
	r.learnUsernames(analysis.MembersNamed(all))
	plain := r.names.Plain()
	r.names.Usernames = nil // the page's prose adds them itself
	return slices.DeleteFunc(all, func(rule permissions.Rule) bool {
		key := rule.Key()
		shown := phrase.Fold(plain.Rule(rule) + " " + key.Subject.ID.String() + " " + string(key.Pattern))
		return slices.ContainsFunc(words, func(word string) bool { return !strings.Contains(shown, word) })
	})
}

func (r *request) addChoices(v *exceptionsView) {
	if r.may(analysis.ConfigMembers) {
		v.Ranks = r.rankOptions()
	}
	if !r.may(analysis.ConfigOverrides) {
		return
	}
	plain := r.names.Plain()
	v.Places = r.places(0)
	for _, role := range r.Actor.Server.Roles {
		v.Roles = append(v.Roles, option{Value: role.ID.String(), Label: plain.Subject(permissions.RoleSubject(role.ID))})
	}
	for _, pattern := range analysis.GovernedPatterns(r.Actor.Catalog) {
		v.Patterns = append(v.Patterns, option{string(pattern), plain.Pattern(pattern), string(pattern) == v.Command})
	}
}
