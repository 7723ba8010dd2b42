package analysis

import (
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// Remedy returns the smallest changes that turn a decision around: the fewest
// rules, touching only this member, and where a rule is added only this command
// and place. It tries them before it offers them. It returns none if the
// server's rules have no say.
func Remedy(p *permissions.Policy, r permissions.Request, now time.Time) []permissions.Change {
	member := permissions.MemberSubject(r.Member.ID)
	want := !p.Decide(r, now).Allowed
	own := permissions.Override{Subject: member, Pattern: r.Command.Name, Scope: ScopeOf(r.Place), Effect: permissions.Deny}
	if want {
		own.Effect = permissions.Allow
	}

	// Each round clears one obstacle: two suspensions, the channel, two overrides.
	const mostRounds = 6
	edited := p
	for range mostRounds {
		decision := edited.Decide(r, now)
		switch {
		case decision.Allowed == want:
			return permissions.Diff(p, edited)
		case decision.Step < permissions.StepSuspension:
			return nil
		case decision.Step == permissions.StepChannel:
			edited = with(edited, admission(p, r), nil)
		case decision.Step == permissions.StepSuspension, mustGo(edited, decision, own, r, now):
			edited = with(edited, nil, decision.Rule)
		default:
			edited = with(edited, own, own)
		}
	}
	return nil
}

// admission returns the rule that takes a request's member past its channel's rule and mode.
func admission(p *permissions.Policy, r permissions.Request) permissions.Rule {
	if _, ruled := ChannelRule(p, r.Place.Channel); ruled {
		return permissions.Participant{Channel: r.Place.Channel, Subject: permissions.MemberSubject(r.Member.ID)}
	}
	return permissions.Appointment{Channel: r.Place.Channel, Member: r.Member.ID, As: permissions.StaffParticipant}
}

// mustGo reports whether to remove the deciding rule rather than add own: because
// it is the member's and that is enough, or because it would replace own while it lasts.
func mustGo(p *permissions.Policy, decision permissions.Decision, own permissions.Override, r permissions.Request, now time.Time) bool {
	rule, ok := decision.Rule.(permissions.Override)
	if !ok || rule.Subject != own.Subject {
		return false
	}
	replacesOwn := rule.Pattern == own.Pattern && rule.Scope == own.Scope && !rule.Expires.IsZero()
	return replacesOwn || with(p, nil, rule).Decide(r, now).Allowed != decision.Allowed
}

// with returns a policy without the rule that has the key of remove, and with add.
// Either may be nil.
func with(p *permissions.Policy, add, remove permissions.Rule) *permissions.Policy {
	rules := slices.DeleteFunc(permissions.Rules[permissions.Rule](p), func(rule permissions.Rule) bool {
		return remove != nil && rule.Key() == remove.Key()
	})
	if add != nil {
		rules = append(rules, add)
	}
	edited, err := permissions.NewPolicy(p.Guild(), rules...)
	if err != nil {
		return p
	}
	return edited
}
