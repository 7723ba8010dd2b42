package permissions

import (
	"cmp"
	"fmt"
)

// kind tells rules apart in keys and in the database.
type kind string

const (
	kindRank         kind = "rank"
	kindAssignment   kind = "assignment"
	kindRequirement  kind = "requirement"
	kindOverride     kind = "override"
	kindSuspension   kind = "suspension"
	kindChannel      kind = "channel"
	kindParticipant  kind = "participant"
	kindAppointment  kind = "appointment"
	kindMode         kind = "channel_mode"
	kindLogChannel   kind = "log_channel"
	kindAppeal       kind = "appeal"
	kindSubscription kind = "subscription"
)

// Key identifies a rule within a policy. Get one from a rule that has the
// identifying fields set, as in Assignment{Subject: s}.Key().
type Key struct {
	Subject Subject
	Pattern Pattern
	Scope   ID
	kind    kind
	variant int // a rank's number, or 1 for a rule that replaces a permanent one for a time
}

// slot returns the key as text. It is stored, so its form cannot change.
func (k Key) slot() string {
	return fmt.Sprintf("%s/%d/%d/%s/%d/%d", k.kind, flag(k.Subject.Role), k.Subject.ID, k.Pattern, k.Scope, k.variant)
}

func (k Key) compare(o Key) int {
	switch {
	case k.kind != o.kind:
		return -cmp.Compare(k.kind, o.kind) // backwards, so that ranks precede their assignments
	case k.Subject != o.Subject:
		return cmp.Or(cmp.Compare(flag(o.Subject.Role), flag(k.Subject.Role)), cmp.Compare(k.Subject.ID, o.Subject.ID))
	}
	return cmp.Or(cmp.Compare(k.Pattern, o.Pattern), cmp.Compare(k.Scope, o.Scope), cmp.Compare(k.variant, o.variant))
}

func flag(b bool) int {
	if b {
		return 1
	}
	return 0
}
