package dashboard

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// possible returns the items whose edits the actor could make, with any that hold
// already. If they could make none, the screen says why.
func possible[T any](r *request, items []T, edit func(T) rules.Edit) []T {
	edits := make([]rules.Edit, len(items))
	for i, item := range items {
		edits[i] = edit(item)
	}
	refusals, err := r.editor.Refusals(r, r.Actor, edits)
	if err != nil {
		return items // each is judged again when it is chosen
	}
	if !slices.Contains(refusals, nil) {
		if refusal, ok := errors.AsType[*permissions.Refusal](errors.Join(refusals...)); ok && r.withheld == "" {
			r.withheld = phrase.Escape(refusal.Reason)
		}
		return nil
	}
	var kept []T
	for i, item := range items {
		if refusals[i] == nil || errors.Is(refusals[i], rules.ErrNoChange) {
			kept = append(kept, item)
		}
	}
	return kept
}

// could reports whether the actor could make an edit that a screen can do without.
func (r *request) could(edit rules.Edit) bool {
	refusals, err := r.editor.Refusals(r, r.Actor, []rules.Edit{edit})
	return err != nil || refusals[0] == nil || errors.Is(refusals[0], rules.ErrNoChange)
}

func rankLabel(name permissions.RankName) string {
	return fmt.Sprintf("%d · %s", name.Rank, name.Name)
}

// ranksFor returns the ranks from lowest up that the actor could use in an edit.
func (r *request) ranksFor(lowest permissions.Rank, edit func(rules.OptionalRank) rules.Edit) []permissions.RankName {
	ranks := slices.DeleteFunc(permissions.Rules[permissions.RankName](r.Actor.Policy), func(name permissions.RankName) bool { return name.Rank < lowest })
	return possible(r, ranks, func(name permissions.RankName) rules.Edit { return edit(rules.Some(name.Rank)) })
}

// rankMenu returns a menu of ranksFor and, if there is one to clear, None. Nothing is
// preselected, since that would hide the placeholder.
func (r *request) rankMenu(name, placeholder string, lowest permissions.Rank, clearable bool, edit func(rules.OptionalRank) rules.Edit) ui.Row {
	var choices []ui.Choice
	for _, rank := range r.ranksFor(lowest, edit) {
		choices = append(choices, ui.Choice{Label: rankLabel(rank), Description: r.Names.Plain().Note(rank.Description), Value: fmt.Sprint(rank.Rank)})
	}
	if clearable && r.could(edit(rules.OptionalRank{})) {
		choices = append(choices, ui.Choice{Label: "None", Description: "Remove the rank that is set here", Value: rules.NoRank})
	}
	return ui.Menu(placeholder, control(r.screen, name), choices)
}

// namesPatience keeps a screen within the time that Discord gives for a first answer.
const namesPatience = time.Second

// namesWith returns the request's names, with the usernames of some members.
func (r *request) namesWith(members []permissions.ID) wording.Names {
	names := r.Names
	names.Usernames = r.usernames.Of(r, r.Guild(), members, namesPatience)
	return names
}

// ruleChoices makes a choice of each rule, labelled with whom it is about.
func ruleChoices[R permissions.Rule](r *request, listed []R, value func(R) string) (choices []ui.Choice) {
	names := r.namesWith(analysis.MembersNamed(listed)).Plain()
	for _, rule := range listed {
		choices = append(choices, ui.Choice{Label: names.Subject(rule.Key().Subject), Description: names.Rule(rule), Value: value(rule)})
	}
	return choices
}

// subjectID is the value of a choice that stands for a rule's role or member.
func subjectID[R permissions.Rule](rule R) string { return rule.Key().Subject.ID.String() }

// removable returns the rules that the actor could remove.
func removable[R permissions.Rule](r *request, listed []R) []R {
	return possible(r, listed, func(rule R) rules.Edit { return rules.Remove(rule) })
}
