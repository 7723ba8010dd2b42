package permissions

import (
	"cmp"
	"time"
)

// StaffLevel is what a member is appointed as in a channel. Each level has all that
// those below it have.
type StaffLevel int

// The levels of a channel's staff.
const (
	NotStaff         StaffLevel = iota
	StaffParticipant            // reads and writes, whatever the channel's rule and mode
	StaffHelper                 // also purges, slows down and suspends there
	StaffOwner                  // has the whole channel module there, and appoints the others
)

var staffLevelNames = []string{"none", "participant", "helper", "owner"}

// String returns the word that people type for a level.
func (l StaffLevel) String() string {
	if l < NotStaff || l > StaffOwner {
		return "unknown"
	}
	return staffLevelNames[l]
}

const (
	channelModule Pattern = "channel"
	// lockCommand is the command whose rank a channel's mode spares.
	lockCommand Pattern = "channel.lock"
)

// gives reports whether a level lets its holder run a command in their channel.
func (l StaffLevel) gives(command Pattern) bool {
	switch command {
	case "channel.purge", "channel.slowmode", "channel.suspend", "channel.unsuspend", "channel.staff":
		return l >= StaffHelper
	}
	return l == StaffOwner && channelModule.Covers(command)
}

// Appointment makes a member one of a channel's staff. One that expires replaces
// their permanent one there until it does.
type Appointment struct {
	Channel ID
	Member  ID
	As      StaffLevel
	Expires time.Time
}

// ChannelMode closes writing in a channel, or reading too, to all but its participants,
// its staff, and those whose rank lets them lock it. It opens nothing.
type ChannelMode struct {
	Channel ID
	Secret  bool // rather than restricted
}

// Key implements Rule.
func (r Appointment) Key() Key {
	return Key{kind: kindAppointment, Subject: MemberSubject(r.Member), Scope: r.Channel, variant: flag(!r.Expires.IsZero())}
}

// Key implements Rule.
func (r ChannelMode) Key() Key { return Key{kind: kindMode, Scope: r.Channel} }

// Expiry implements Rule.
func (r Appointment) Expiry() time.Time { return r.Expires }

// Expiry implements Rule.
func (ChannelMode) Expiry() time.Time { return time.Time{} }

func (r Appointment) validate() error {
	if r.As < StaffParticipant || r.As > StaffOwner {
		return invalid("A member is appointed as owner, helper or participant.")
	}
	return cmp.Or(need("channel", r.Channel), need("member", r.Member))
}

func (r ChannelMode) validate() error { return need("channel", r.Channel) }

// appointments is one member's in one channel. Either may be nil.
type appointments struct{ permanent, expiring Rule }

// inForce returns the appointment that counts at a time, or nil.
func (a appointments) inForce(now time.Time) Rule {
	if Holds(a.expiring, now) {
		return a.expiring
	}
	return a.permanent
}

func levelOf(rule Rule) StaffLevel {
	appointment, _ := rule.(Appointment)
	return appointment.As
}

// appointment returns the one that a member has in a channel, or nil.
func (p *Policy) appointment(member, channel ID, now time.Time) Rule {
	if c := p.channels[channel]; c != nil {
		return c.staff[member].inForce(now)
	}
	return nil
}

// Appointed returns what a member is in a channel.
func (p *Policy) Appointed(member, channel ID, now time.Time) StaffLevel {
	return levelOf(p.appointment(member, channel, now))
}

// ChannelRanks returns the ranks that a channel's rule and mode together ask of those
// who are neither participants nor staff. A mode asks AboveAllRanks where no rank may lock.
func (p *Policy) ChannelRanks(place Place) (read, write Rank) {
	c := p.channels[place.Channel]
	if c == nil {
		return 0, 0
	}
	rule, _ := c.rule.(ChannelRule)
	mode, closed := c.mode.(ChannelMode)
	switch {
	case !closed:
		return rule.Read, rule.Write
	case mode.Secret:
		return max(rule.Read, p.lockRank(place)), max(rule.Write, p.lockRank(place))
	}
	return rule.Read, max(rule.Write, p.lockRank(place))
}

func (p *Policy) lockRank(place Place) Rank {
	if needs, set := p.Requirement(lockCommand, place); set {
		return needs.Rank
	}
	return AboveAllRanks
}
