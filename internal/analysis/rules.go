package analysis

import (
	"cmp"
	"slices"
	"time"

	"github.com/rankgate/rankgate/permissions"
)

// About returns the running rules whose subject is a member, one of their roles
// or @everyone.
func About(p *permissions.Policy, m permissions.Member, now time.Time) []permissions.Rule {
	return slices.DeleteFunc(permissions.Rules[permissions.Rule](p), func(rule permissions.Rule) bool {
		subject := rule.Key().Subject
		theirs := subject == permissions.MemberSubject(m.ID) && m.ID != 0 ||
			subject.Role && (subject.ID == p.Guild() || slices.Contains(m.Roles, subject.ID))
		return !theirs || !permissions.Holds(rule, now)
	})
}

// Running returns the rules of a type that have not expired.
func Running[R permissions.Rule](p *permissions.Policy, now time.Time) []R {
	return slices.DeleteFunc(permissions.Rules[R](p), func(rule R) bool { return !permissions.Holds(rule, now) })
}

// ChannelRule returns a channel's rule, if it has one.
func ChannelRule(p *permissions.Policy, channel permissions.ID) (permissions.ChannelRule, bool) {
	rule, ok := p.Rule(permissions.ChannelRule{Channel: channel}.Key()).(permissions.ChannelRule)
	return rule, ok
}

// Mode returns a channel's mode, unless it is open.
func Mode(p *permissions.Policy, channel permissions.ID) (permissions.ChannelMode, bool) {
	mode, ok := p.Rule(permissions.ChannelMode{Channel: channel}.Key()).(permissions.ChannelMode)
	return mode, ok
}

// StaffLevelNamed reads what permissions.StaffLevel.String writes.
func StaffLevelNamed(word string) (permissions.StaffLevel, bool) {
	for level := range permissions.StaffOwner + 1 {
		if level.String() == word {
			return level, true
		}
	}
	return permissions.NotStaff, false
}

// PermanentLevel returns what a member is in a channel once temporary rules have ended.
func PermanentLevel(p *permissions.Policy, member, channel permissions.ID) permissions.StaffLevel {
	return p.Appointed(member, channel, afterAllExpiries)
}

// LogChannel returns a server's log channel, or zero.
func LogChannel(p *permissions.Policy) permissions.ID {
	rule, _ := p.Rule(permissions.LogChannel{}.Key()).(permissions.LogChannel)
	return rule.Channel
}

// Appeal returns a server's appeal text, which may be empty.
func Appeal(p *permissions.Policy) string {
	rule, _ := p.Rule(permissions.Appeal{}.Key()).(permissions.Appeal)
	return rule.Text
}

// GovernedPatterns lists the patterns that a new rule can have.
func GovernedPatterns(catalog *permissions.Catalog) []permissions.Pattern {
	return slices.DeleteFunc(catalog.Patterns(), func(p permissions.Pattern) bool { return len(catalog.Governed(p)) == 0 })
}

// Patterns adds to GovernedPatterns those that rules still have from commands that
// are gone, which must stay removable.
func Patterns(catalog *permissions.Catalog, p *permissions.Policy) []permissions.Pattern {
	patterns := GovernedPatterns(catalog)
	for _, rule := range permissions.Rules[permissions.Rule](p) {
		if pattern := rule.Key().Pattern; pattern != "" {
			patterns = append(patterns, pattern)
		}
	}
	slices.Sort(patterns)
	return slices.Compact(patterns)
}

// PermanentRank returns the rank that a member has once temporary rules have ended.
func PermanentRank(p *permissions.Policy, m permissions.Member) permissions.Rank {
	return p.Rank(m, afterAllExpiries)
}

// Staff returns a channel's running appointments, highest first, and then its participants.
func Staff(p *permissions.Policy, channel permissions.ID, now time.Time) (staff []permissions.Rule) {
	appointments := Running[permissions.Appointment](p, now)
	slices.SortStableFunc(appointments, func(a, b permissions.Appointment) int { return cmp.Compare(b.As, a.As) })
	for _, appointment := range appointments {
		staff = append(staff, appointment)
	}
	for _, participant := range permissions.Rules[permissions.Participant](p) {
		staff = append(staff, participant)
	}
	return slices.DeleteFunc(staff, func(rule permissions.Rule) bool { return rule.Key().Scope != channel })
}

// WithoutNote returns a rule without the note that admins keep among themselves.
func WithoutNote(rule permissions.Rule) permissions.Rule {
	if override, ok := rule.(permissions.Override); ok {
		override.Reason = ""
		return override
	}
	return rule
}

// MembersNamed lists the members whom some rules are about.
func MembersNamed[R permissions.Rule](rules []R) (members []permissions.ID) {
	for _, rule := range rules {
		if subject := rule.Key().Subject; subject.ID != 0 && !subject.Role {
			members = append(members, subject.ID)
		}
	}
	return members
}
