package permissions

import (
	"cmp"
	"context"
	"slices"
	"time"
)

// The part of authority about a channel's write rank. Whoever gets past it gains the
// commands that the other rules allow them there.

// admission is an edit that takes some members past a channel's write rank.
type admission struct {
	channel ID
	who     Subject // a member, or the holders of a role
	bar     Rank    // the write rank that kept them out
	highest Rank    // the most that any of them now has
	// byOwner says that the channel's owner admits them, who need not hold the commands
	// that they can run anywhere else.
	byOwner bool
}

// checkRankAdmits refuses a rank that reaches a channel's write rank, and so opens a
// command there which the editor cannot run.
func (a *authority) checkRankAdmits(ctx context.Context, subject Subject, rank Rank) error {
	holder, err := a.holder(ctx, subject)
	if err != nil {
		return err
	}
	had := min(a.before.Rank(holder, a.now), a.lasting[0].Rank(holder, a.now))
	for _, place := range a.places {
		_, bar := a.after.ChannelRanks(place)
		if had >= bar || rank < bar || a.before.exempt(&holder, place.Channel, endOfTime()) {
			continue
		}
		if err := a.checkAdmission(ctx, admission{channel: place.Channel, who: subject, bar: bar, highest: rank}); err != nil {
			return err
		}
	}
	return nil
}

// checkWriteRanks judges each channel whose write rank falls: by its rule, by its mode,
// or by the rank for /lock, which its mode asks. Its owner is free to set the mode.
func (a *authority) checkWriteRanks(ctx context.Context) error {
	for _, place := range a.places {
		_, was := a.before.ChannelRanks(place)
		_, is := a.after.ChannelRanks(place)
		mode := ChannelMode{Channel: place.Channel}.Key()
		if is >= was || a.owns(place.Channel) && a.before.Rule(mode) != a.after.Rule(mode) {
			continue
		}
		everyone := admission{channel: place.Channel, who: RoleSubject(a.before.guild), bar: was, highest: was - 1}
		if err := a.checkAdmission(ctx, everyone); err != nil {
			return err
		}
	}
	return nil
}

// checkParticipant holds participants to the rule for the subjects of overrides. Only
// the editor's own place may be given up, and all go when the channel's rule does.
func (a *authority) checkParticipant(ctx context.Context, p Participant, added bool) error {
	ruled := a.after.Rule(ChannelRule{Channel: p.Channel}.Key()) != nil
	if ruled && !p.Subject.Role && a.ownsForGood(p.Channel) {
		return a.checkStaff(ctx, p.Subject.ID, p.Channel, added)
	}
	if err := a.checkChannel(p.Channel); err != nil {
		return err
	}
	if !ruled || !added && p.Subject == MemberSubject(a.editor.ID) {
		return nil
	}
	if err := a.checkSubject(ctx, p.Subject); err != nil || !added {
		return err
	}
	if slices.Contains(a.editor.Roles, p.Subject.ID) {
		return beyond("You hold that role, and nobody can make themselves a participant.")
	}
	return a.checkExemption(ctx, p.Subject, p.Channel, false)
}

// checkExemption is checkAdmission for a role or member who is to pass at any rank.
func (a *authority) checkExemption(ctx context.Context, subject Subject, channel ID, byOwner bool) error {
	_, bar := a.after.ChannelRanks(a.placeOf(channel))
	if bar == 0 {
		return nil
	}
	highest := bar - 1
	if !subject.Role {
		member, err := a.member(ctx, subject.ID)
		if err != nil || min(a.before.Rank(member, a.now), a.lasting[0].Rank(member, a.now)) >= bar {
			return err
		}
		highest = min(highest, a.protectingRank(member))
	}
	return a.checkAdmission(ctx, admission{channel: channel, who: subject, bar: bar, highest: highest, byOwner: byOwner})
}

func (a *authority) checkAdmission(ctx context.Context, in admission) error {
	place := a.placeOf(in.channel)
	for _, command := range a.catalog.Governed(Everything) {
		why := cmp.Or(a.cannotRun(a.lasting[0], command, place), a.cannotRun(a.lasting[1], command, place))
		if why == nil {
			continue
		}
		opens, err := a.admissionOpens(ctx, in, command, place)
		if err == nil && opens && in.byOwner {
			opens, err = a.onlyRunsThere(ctx, in.who, command, place)
		}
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

func (a *authority) placeOf(channel ID) Place {
	return a.places[slices.IndexFunc(a.places, func(p Place) bool { return p.In(channel) })]
}

// onlyRunsThere reports whether the rules allow a member a command in a place, but not
// server-wide.
func (a *authority) onlyRunsThere(ctx context.Context, who Subject, command Command, place Place) (bool, error) {
	member, err := a.holder(ctx, who)
	allowed := func(place Place, when time.Time) bool {
		decision := Decision{Rank: a.after.Rank(member, when)}
		a.after.decideByRules(&Request{Command: command, Member: member, Place: place}, when, &decision)
		return decision.Allowed
	}
	return slices.ContainsFunc([]time.Time{a.now, endOfTime()}, func(when time.Time) bool {
		return allowed(place, when) && !allowed(Place{}, when)
	}), err
}

// admissionOpens reports whether the rules allow a command to any of those admitted.
func (a *authority) admissionOpens(ctx context.Context, in admission, command Command, place Place) (bool, error) {
	var g grid
	g.fill(a.after, command.Name, place)
	byRank := command.Open
	if rule, needed := g.requirement(); rule != nil {
		byRank = needed <= in.highest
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
		if !c.allows {
			continue
		}
		for _, s := range c.overrides.all() {
			for o := &s.value; o != nil && o.rule != nil; o = o.beneath {
				if !o.deny {
					subjects = append(subjects, o.rule.Key().Subject)
				}
			}
		}
	}
	return subjects
}
