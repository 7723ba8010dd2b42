package permissions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// authority judges whether the changes of an edit are the editor's to make.
// Its checks add up to this: the editor gains no rank and no command, nobody is
// raised to the editor's rank, and those at or above it lose nothing.
type authority struct {
	editor  Member
	server  Server
	catalog *Catalog
	now     time.Time

	// rank leaves out an expiring promotion, which lets its holder moderate
	// (actingRank) but not edit. Both are AboveAllRanks for one who bypasses the gate.
	rank, actingRank Rank

	before, after *Policy
	lasting       [2]*Policy // before and after, without ranks and allows that expire
	places        []Place
	assignable    map[Rank]bool
}

func newAuthority(e Edit, before *Policy, catalog *Catalog, now time.Time) *authority {
	a := &authority{editor: e.Editor, server: e.Server, catalog: catalog, now: now, before: before}
	a.rank, a.actingRank = AboveAllRanks, AboveAllRanks
	if e.Editor.Standing == Ordinary {
		a.lasting[0] = before.lasting()
		a.actingRank = before.Rank(e.Editor, now)
		a.rank = min(a.actingRank, a.lasting[0].Rank(e.Editor, now))
	}
	return a
}

// lasting returns the policy without the ranks, allows and promotions on a channel's
// staff that expire.
func (p *Policy) lasting() *Policy {
	if !p.expires {
		return p
	}
	rules := slices.DeleteFunc(p.stamped(), func(rule stamped) bool {
		if rule.Expiry().IsZero() {
			return false
		}
		switch r := rule.Rule.(type) {
		case Override:
			return r.Effect == Allow
		case Appointment:
			return r.As >= p.Appointed(r.Member, r.Channel, endOfTime())
		}
		return rule.Key().kind == kindAssignment
	})
	return compile(p.guild, p.version, rules)
}

func beyond(format string, args ...any) error {
	return &Refusal{Code: CodeAuthority, Reason: fmt.Sprintf(format, args...)}
}

func (a *authority) check(ctx context.Context, o Outcome) error {
	for _, change := range o.Changes {
		if change.Rule().Key().kind == kindSubscription && a.editor.Standing != BotOwner {
			return beyond("Only the bot's owners can change a subscription.")
		}
	}
	switch {
	case a.editor.Standing != Ordinary:
		return nil
	case o.Action == ActionImport:
		return beyond("Only the server's owner can make or undo an import, since it replaces every rule.")
	case a.server == nil:
		return errors.New("permissions: an edit by an ordinary member needs a Server")
	}
	a.after, a.lasting[1] = o.After, o.After.lasting()
	a.places = everyPlace(a.server.Places(), o.Before, o.After)
	for _, change := range o.Changes {
		if err := a.checkChange(ctx, change); err != nil {
			return err
		}
	}
	return a.checkWriteRanks(ctx)
}

func (a *authority) checkChange(ctx context.Context, change Change) error {
	switch r := change.Rule().(type) {
	case RankName:
		return a.checkBelow(r.Rank)
	case Assignment:
		return a.checkAssignment(ctx, r.Subject, change)
	case Requirement:
		return a.checkRequirement(r, change)
	case Override:
		return cmp.Or(a.checkSubject(ctx, r.Subject), a.checkCommands(r.Pattern, r.Scope, a.cannotRun))
	case Suspension:
		return a.checkSuspension(ctx, change)
	case ChannelRule:
		return a.checkChannel(r.Channel)
	case Appointment:
		return a.checkStaff(ctx, r.Member, r.Channel, change.After != nil)
	case ChannelMode:
		return a.checkMode(r.Channel)
	case Participant:
		return a.checkParticipant(ctx, r, change.After != nil)
	case Appeal:
		return beyond("Only the server's owner can change the appeal text, since every sanction's DM carries it.")
	default:
		return beyond("Only the server's owner can change the log channel, since it is where edits are watched.")
	}
}

// yours names the editor's rank for a refusal.
func (a *authority) yours() string {
	if a.actingRank > a.rank {
		return fmt.Sprintf("yours is %d, as a rank that expires gives no authority", a.rank)
	}
	return fmt.Sprintf("yours is %d", a.rank)
}

func (a *authority) checkBelow(rank Rank) error {
	if rank >= a.rank {
		return beyond("You can change and assign only ranks below your own. This is rank %d, and %s.", rank, a.yours())
	}
	return nil
}

// checkSubject refuses a role or member who is not below the editor.
func (a *authority) checkSubject(ctx context.Context, subject Subject) error {
	holder, err := a.holder(ctx, subject)
	if err != nil {
		return err
	}
	noun := "member"
	if subject.Role {
		noun = "role"
	}
	if rank := a.protectingRank(holder); rank >= a.rank {
		return beyond("You can change rules only for roles and members below your own rank. That %s has rank %d, and %s.", noun, rank, a.yours())
	}
	return nil
}

// holder returns a member with their roles, or someone who holds just one role.
func (a *authority) holder(ctx context.Context, subject Subject) (Member, error) {
	if subject.Role {
		return Member{Roles: []ID{subject.ID}}, nil
	}
	return a.member(ctx, subject.ID)
}

func (a *authority) member(ctx context.Context, id ID) (Member, error) {
	if id == a.editor.ID {
		return a.editor, nil
	}
	roles, err := a.server.Roles(ctx, id)
	if err != nil {
		return Member{}, fmt.Errorf("look up member %s: %w", id, err)
	}
	return Member{ID: id, Roles: roles}, nil
}

// protectingRank counts a permanent rank even while a lower one replaces it.
func (a *authority) protectingRank(m Member) Rank {
	return max(a.before.Rank(m, a.now), a.lasting[0].Rank(m, a.now))
}

func (a *authority) checkAssignment(ctx context.Context, subject Subject, change Change) error {
	if err := a.checkSubject(ctx, subject); err != nil {
		return err
	}
	if given, ok := change.After.(Assignment); ok {
		if err := cmp.Or(a.checkBelow(given.Rank), a.checkOpens(given.Rank)); err != nil {
			return err
		}
		if err := a.checkRankAdmits(ctx, subject, given.Rank); err != nil {
			return err
		}
	}
	// Ending a demotion early hands back the permanent rank beneath it.
	old, _ := change.Before.(Assignment)
	if beneath := a.after.memberRanks.get(subject.ID).permanent; !old.Expires.IsZero() && beneath > old.Rank {
		return cmp.Or(a.checkOpens(beneath), a.checkRankAdmits(ctx, subject, beneath))
	}
	return nil
}

func (a *authority) checkChannel(channel ID) error {
	if !a.server.Manages(a.editor, channel) {
		return beyond("You can set a channel's rule, mode and staff only where Discord lets you read, write and manage permissions.")
	}
	for _, policy := range []*Policy{a.before, a.after} {
		if c := policy.channels[channel]; c != nil && c.write > a.rank {
			return beyond("You can set or change a channel's rule only up to your own rank. This one needs rank %d, and %s.", c.write, a.yours())
		}
		if _, write := policy.ChannelRanks(a.placeOf(channel)); write > a.rank {
			return beyond("A channel's mode spares only those whose rank lets them run /lock there, and your own does not.")
		}
	}
	return nil
}

func (a *authority) checkSuspension(ctx context.Context, change Change) error {
	target, err := a.member(ctx, change.Rule().Key().Subject.ID)
	if err != nil {
		return err
	}
	rank := a.protectingRank(target)
	if target.ID == a.editor.ID || rank > a.before.Rank(Member{}, a.now) && rank >= a.actingRank {
		return beyond("You can suspend or release only members whom you outrank.")
	}
	old, _ := change.Before.(Suspension)
	shortened := Holds(change.Before, a.now) && (change.After == nil || endsSooner(change.After.Expiry(), old.Expires))
	switch {
	case !shortened || a.actingRank >= old.IssuerRank:
		return nil
	case old.IssuerRank >= AboveAllRanks:
		return beyond("That suspension came from above all ranks, so only the server's owner can lift or shorten it.")
	default:
		return beyond("Lifting or shortening that suspension needs rank %d, which its issuer held. Yours is %d.", old.IssuerRank, a.actingRank)
	}
}

func endsSooner(a, b time.Time) bool { return !a.IsZero() && running(b, a) }

// everyPlace adds to a server's places the one that no scope reaches, and any
// scope of a rule that the server does not list.
func everyPlace(listed []Place, policies ...*Policy) []Place {
	places := append([]Place{{}}, listed...)
	known := map[ID]bool{0: true}
	for _, place := range listed {
		known[place.Channel], known[place.Category] = true, true
	}
	for _, policy := range policies {
		for _, scope := range policy.scopes() {
			if !known[scope] {
				known[scope] = true
				places = append(places, Place{Channel: scope})
			}
		}
	}
	return places
}
