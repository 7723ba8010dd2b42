package api

import (
	"cmp"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

// settable is a rule that a client can send.
type settable interface {
	edit(app.Actor) (rules.Edit, error)
}

// edits returns the edits that set the rules, in an order in which each can build on the last.
func (all Rules) edits(actor app.Actor) (edits []rules.Edit, err error) {
	for _, rule := range slices.Concat(
		settables(all.Ranks), settables(all.Assignments), settables(all.Requirements), settables(all.Overrides),
		settables(all.Channels), settables(all.Participants), settables(all.Staff), settables(all.Modes),
	) {
		edit, err := rule.edit(actor)
		if err != nil {
			return nil, err
		}
		edits = append(edits, edit)
	}
	if all.LogChannel != nil && *all.LogChannel == 0 {
		edits = append(edits, rules.Remove(permissions.LogChannel{}))
	} else if all.LogChannel != nil {
		edits = append(edits, rules.SetLogChannel(*all.LogChannel))
	}
	if all.Appeal != nil {
		edits = append(edits, rules.SetAppeal(strings.TrimSpace(*all.Appeal)))
	}
	return edits, nil
}

func settables[R settable](section []R) (all []settable) {
	for _, rule := range section {
		all = append(all, rule)
	}
	return all
}

func (r Rank) edit(app.Actor) (rules.Edit, error) {
	return rules.NameRank(permissions.RankName{Rank: r.Rank, Name: strings.TrimSpace(r.Name), Description: strings.TrimSpace(r.Description)}), nil
}

func (r Assignment) edit(actor app.Actor) (rules.Edit, error) {
	subject, err := r.subject()
	switch {
	case r.Expires.IsZero():
		return rules.Assign(subject, rules.Some(r.Rank)), err
	case subject.Role:
		return rules.Edit{}, app.Errorf("Only a member's rank can expire, not a role's.")
	}
	return rules.AssignTemporarily(subject.ID, r.Rank, r.Expires), cmp.Or(err, r.check(actor))
}

func (r Requirement) edit(actor app.Actor) (rules.Edit, error) {
	pattern, patternErr := actor.Catalog.Resolve(r.Command)
	scope, scopeErr := r.scope()
	return rules.Require(pattern, scope, rules.Some(r.Rank)), cmp.Or(patternErr, scopeErr)
}

func (r Override) edit(actor app.Actor) (rules.Edit, error) {
	subject, subjectErr := r.subject()
	pattern, patternErr := actor.Catalog.Resolve(r.Command)
	scope, scopeErr := r.scope()
	return rules.SetOverride(permissions.Override{
		Subject: subject, Pattern: pattern, Scope: scope, Effect: r.Effect, Expires: r.Expires, Reason: strings.TrimSpace(r.Reason), Below: r.Below,
	}), cmp.Or(subjectErr, patternErr, scopeErr, r.check(actor))
}

func (r ChannelRule) edit(app.Actor) (rules.Edit, error) {
	return rules.SetChannelRule(r.Channel, rules.ChannelRanks{Read: rules.Some(r.Read), Write: rules.Some(r.Write)}), nil
}

func (r Participant) edit(actor app.Actor) (rules.Edit, error) {
	subject, err := r.subject()
	if err == nil && actor.Subject(subject.ID) != subject {
		err = app.Errorf("That role does not exist, or that member is a role.")
	}
	return rules.AddParticipants(r.Channel, []permissions.ID{subject.ID}), err
}

func (r Appointment) edit(actor app.Actor) (rules.Edit, error) {
	level, _ := analysis.StaffLevelNamed(r.As) // the schema allows no other word
	return rules.Appoint(r.Channel, []permissions.ID{r.Member}, level, r.Expires), r.check(actor)
}

func (r Mode) edit(app.Actor) (rules.Edit, error) { return rules.SetMode(r.Channel, r.Mode), nil }

func (s Subject) subject() (permissions.Subject, error) {
	if (s.Role == 0) == (s.Member == 0) {
		return permissions.Subject{}, app.Errorf("Give either a `role` or a `member`.")
	}
	return permissions.Subject{ID: cmp.Or(s.Role, s.Member), Role: s.Role != 0}, nil
}

func (s Scope) scope() (permissions.ID, error) {
	if s.Channel != 0 && s.Category != 0 {
		return 0, app.Errorf("Give a `channel` or a `category`, not both.")
	}
	return cmp.Or(s.Channel, s.Category), nil
}
