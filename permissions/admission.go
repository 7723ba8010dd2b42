package permissions

import (
	"cmp"
	"context"
	"slices"
)

// The part of authority about a channel's write rank. Whoever gets past it gains the
// commands that the other rules allow them there.

// admission is an edit that takes some members past a channel's write rank.
type admission struct {
	channel ID
	who     Subject // a member, or the holders of a role
	bar     Rank    // the write rank that kept them out
	highest Rank    // the most that any of them now has
}

// checkRankAdmits refuses a rank that reaches a channel's write rank, and so opens a
// command there which the editor cannot run.
func (a *authority) checkRankAdmits(ctx context.Context, subject Subject, rank Rank) error {
	holder, err := a.holder(ctx, subject)
	if err != nil {
		return err
	}
	had := min(a.before.Rank(holder, a.now), a.lasting[0].Rank(holder, a.now))
	for _, rule := range Rules[ChannelRule](a.after) {
		if had >= rule.Write || rank < rule.Write || a.before.Participates(holder, rule.Channel) {
			continue
		}
		if err := a.checkAdmission(ctx, admission{rule.Channel, subject, rule.Write, rank}); err != nil {
			return err
		}
	}
	return nil
}

// checkChannelRule also covers a write rank that is lowered or removed.
func (a *authority) checkChannelRule(ctx context.Context, change Change) error {
	old, _ := change.Before.(ChannelRule)
	next, _ := change.After.(ChannelRule)
	if err := a.checkChannel(change.Rule().Key().Scope); err != nil || next.Write >= old.Write {
		return err
	}
	return a.checkAdmission(ctx, admission{old.Channel, RoleSubject(a.before.guild), old.Write, old.Write - 1})
}

// checkParticipant holds participants to the rule for the subjects of overrides. Only
// the editor's own place may be given up, and all go when the channel's rule does.
func (a *authority) checkParticipant(ctx context.Context, p Participant, added bool) error {
	if err := a.checkChannel(p.Channel); err != nil {
		return err
	}
	rule, ruled := a.after.Rule(ChannelRule{Channel: p.Channel}.Key()).(ChannelRule)
	if !ruled || !added && p.Subject == MemberSubject(a.editor.ID) {
		return nil
	}
	if err := a.checkSubject(ctx, p.Subject); err != nil || !added || rule.Write == 0 {
		return err
	}
	highest := rule.Write - 1
	if !p.Subject.Role {
		member, err := a.member(ctx, p.Subject.ID)
		if err != nil {
			return err
		}
		highest = min(highest, a.protectingRank(member))
	}
	return a.checkAdmission(ctx, admission{p.Channel, p.Subject, rule.Write, highest})
}

func (a *authority) checkAdmission(ctx context.Context, in admission) error {
	place := a.places[slices.IndexFunc(a.places, func(p Place) bool { return p.In(in.channel) })]
	for _, command := range a.catalog.Governed(Everything) {
		why := cmp.Or(a.cannotRun(a.lasting[0], command, place), a.cannotRun(a.lasting[1], command, place))
		if why == nil {
			continue
		}
		opens, err := a.admissionOpens(ctx, in, command, place)
		if err != nil {
			return err
		}
		if opens {
			why.Reason = "that would open it to members whom a channel's write rank keeps from it now, and you cannot run it there yourself"
			return cannotDecide(command, why)
		}
	}
	return nil
}

// admissionOpens reports whether the rules allow a command to any of those admitted.
func (a *authority) admissionOpens(ctx context.Context, in admission, command Command, place Place) (bool, error) {
	var g grid
	g.fill(a.after, command.Name, place)
	byRank := command.Open
	if c := g.requirement(); c != nil {
		byRank = c.rank <= in.highest
	}
	if byRank && !g.deniedToEveryone(a.after.guild, in.highest) {
		return true, nil
	}
	for _, subject := range g.allowed() {
		if admitted, err := a.mayBeAdmitted(ctx, subject, in); admitted || err != nil {
			return admitted, err
		}
	}
	return false, nil
}

// mayBeAdmitted reports whether an admission could be about someone who is a subject.
// The holders of a role may hold any other.
func (a *authority) mayBeAdmitted(ctx context.Context, subject Subject, in admission) (bool, error) {
	if !subject.Role && !in.who.Role {
		return subject == in.who, nil
	}
	holder, err := a.holder(ctx, subject)
	if err != nil || min(a.before.Rank(holder, a.now), a.lasting[0].Rank(holder, a.now)) >= in.bar {
		return false, err
	}
	admitted, err := a.holder(ctx, in.who)
	holds := func(m Member, role Subject) bool {
		return role.ID == a.before.guild || slices.Contains(m.Roles, role.ID)
	}
	switch {
	case !subject.Role:
		return holds(holder, in.who), err
	case !in.who.Role:
		return holds(admitted, subject), err
	}
	return true, err
}

// allowed lists the subjects that any of the cells allows.
func (g *grid) allowed() (subjects []Subject) {
	for _, c := range g.cells[:g.n] {
		if c.overrides == nil || !c.overrides.allows {
			continue
		}
		for _, s := range c.overrides.bySubject.slots {
			for _, o := range s.value {
				if !o.deny {
					subjects = append(subjects, Subject{ID: s.id, Role: o.role})
				}
			}
		}
	}
	return subjects
}
