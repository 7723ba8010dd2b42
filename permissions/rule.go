package permissions

import (
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// ID is Discord's number for a server, channel, role or user. Zero means none.
type ID = snowflake.ID

// ParseID reads an ID written in decimal digits, as discordgo holds them.
func ParseID(text string) (ID, error) { return snowflake.Parse(text) }

// Rank is a level of trust, from 0 to MaxRank.
type Rank int

// MaxRank is the highest rank that can be defined or assigned.
const MaxRank Rank = 10

// AboveAllRanks stands for the rank of someone who bypasses the gate, wherever an
// issuer's rank is recorded or compared. It cannot be defined or assigned.
const AboveAllRanks = MaxRank + 1

// Subject is the role or member that a rule is about. The ID of @everyone is
// that of its server.
type Subject struct {
	ID   ID
	Role bool
}

// RoleSubject returns the subject for a role.
func RoleSubject(id ID) Subject { return Subject{ID: id, Role: true} }

// MemberSubject returns the subject for a member.
func MemberSubject(id ID) Subject { return Subject{ID: id} }

// Effect is what an Override does.
type Effect string

// The effects of an override.
const (
	Allow Effect = "allow"
	Deny  Effect = "deny"
)

// A Rule is one statement of a policy: a [RankName], [Assignment], [Requirement],
// [Override], [Suspension], [ChannelRule], [Participant], [Appointment], [ChannelMode],
// [LogChannel], [Appeal] or [Subscription]. Rules are values, and those taken from a policy compare with ==.
// A zero time in a rule means never, and a zero scope means server-wide.
type Rule interface {
	// Key says what the rule is about. A policy holds one rule for each key.
	Key() Key
	// Expiry returns when the rule ends.
	Expiry() time.Time
	validate() error
}

// RankName defines a rank. Only defined ranks can be assigned.
type RankName struct {
	Rank        Rank
	Name        string
	Description string
}

// Assignment gives a rank to a role or a member. A member's may expire, and
// replaces their permanent one until it does.
type Assignment struct {
	Subject Subject
	Rank    Rank
	Expires time.Time
}

// Requirement says which rank the commands of a pattern need, in a channel or
// category or server-wide.
type Requirement struct {
	Pattern Pattern
	Scope   ID
	Rank    Rank
}

// Override allows or denies commands to a subject whatever their rank. One that
// expires replaces the permanent one for the same subject, pattern and scope until it does.
type Override struct {
	Subject Subject
	Pattern Pattern
	Scope   ID
	Effect  Effect
	Expires time.Time
	Reason  string
	// Below, unless zero, limits a deny to members below that rank. The store
	// sets it to the rank of an editor who does not bypass the gate.
	Below Rank
}

// Suspension keeps a member from all commands, in one channel or server-wide.
type Suspension struct {
	Member  ID
	Channel ID
	Expires time.Time
	Case    int64
	// IssuerRank is needed to lift or shorten it. The store sets it, to
	// AboveAllRanks if the issuer bypasses the gate.
	IssuerRank Rank
}

// ChannelRule sets the ranks needed to read and to write in a channel. Write
// is at least Read, and is needed to run commands there.
type ChannelRule struct {
	Channel     ID
	Read, Write Rank
}

// Participant exempts a subject from a channel's rule.
type Participant struct {
	Channel ID
	Subject Subject
}

// LogChannel names the channel where the staff read of cases and edits.
type LogChannel struct{ Channel ID }

// Appeal is what the DM of every sanction says on how to appeal it.
type Appeal struct{ Text string }

// Subscription says that a bot owner has activated the server.
type Subscription struct{ Expires time.Time }

// Key implements Rule.
func (r RankName) Key() Key { return Key{kind: kindRank, variant: int(r.Rank)} }

// Key implements Rule.
func (r Assignment) Key() Key {
	return Key{kind: kindAssignment, Subject: r.Subject, variant: flag(!r.Expires.IsZero())}
}

// Key implements Rule.
func (r Requirement) Key() Key { return Key{kind: kindRequirement, Pattern: r.Pattern, Scope: r.Scope} }

// Key implements Rule.
func (r Override) Key() Key {
	return Key{kind: kindOverride, Subject: r.Subject, Pattern: r.Pattern, Scope: r.Scope, variant: flag(!r.Expires.IsZero())}
}

// Key implements Rule.
func (r Suspension) Key() Key {
	return Key{kind: kindSuspension, Subject: MemberSubject(r.Member), Scope: r.Channel}
}

// Key implements Rule.
func (r ChannelRule) Key() Key { return Key{kind: kindChannel, Scope: r.Channel} }

// Key implements Rule.
func (r Participant) Key() Key {
	return Key{kind: kindParticipant, Subject: r.Subject, Scope: r.Channel}
}

// Key implements Rule.
func (LogChannel) Key() Key { return Key{kind: kindLogChannel} }

// Key implements Rule.
func (Appeal) Key() Key { return Key{kind: kindAppeal} }

// Key implements Rule.
func (Subscription) Key() Key { return Key{kind: kindSubscription} }

// Expiry implements Rule.
func (RankName) Expiry() time.Time { return time.Time{} }

// Expiry implements Rule.
func (r Assignment) Expiry() time.Time { return r.Expires }

// Expiry implements Rule.
func (Requirement) Expiry() time.Time { return time.Time{} }

// Expiry implements Rule.
func (r Override) Expiry() time.Time { return r.Expires }

// Expiry implements Rule.
func (r Suspension) Expiry() time.Time { return r.Expires }

// Expiry implements Rule.
func (ChannelRule) Expiry() time.Time { return time.Time{} }

// Expiry implements Rule.
func (Participant) Expiry() time.Time { return time.Time{} }

// Expiry implements Rule.
func (LogChannel) Expiry() time.Time { return time.Time{} }

// Expiry implements Rule.
func (Appeal) Expiry() time.Time { return time.Time{} }

// Expiry implements Rule.
func (r Subscription) Expiry() time.Time { return r.Expires }

// running reports whether something that ends at expires still holds.
func running(expires, now time.Time) bool { return expires.IsZero() || now.Before(expires) }

// DefaultRanks returns the ranks that a new server starts with.
func DefaultRanks() []Rule {
	return []Rule{
		RankName{0, "Member", "Everyone in the server"},
		RankName{1, "Trusted", "Members who have earned a little more"},
		RankName{2, "Junior Moderator", "Warns, times out and tidies up"},
		RankName{3, "Moderator", "Also kicks, bans and locks channels"},
		RankName{4, "Senior Moderator", "Oversees the moderators"},
		RankName{5, "Administrator", "Decides who may do what"},
		RankName{6, "Head Administrator", "Oversees the administrators"},
		RankName{7, "Server Owner", "Runs the server"},
	}
}
