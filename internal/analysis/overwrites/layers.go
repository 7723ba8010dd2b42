package overwrites

import (
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Layers is all that the bot wants of one channel.
type Layers struct {
	guild *guilds.Guild
	// readers and writers are those whom the rule lets in. Nil leaves that side alone.
	readers, writers audience
	staff            audience
	mode             mode
	lock             *lock
	suspended        []ID
}

// audience is some roles and members, who may include @everyone.
type audience map[permissions.Subject]bool

func (a audience) with(subject permissions.Subject) audience {
	if a == nil {
		a = audience{}
	}
	a[subject] = true
	return a
}

// mode says what a channel's mode closes, and to whom it does not.
type mode struct {
	closes guilds.Permissions
	spared audience
}

// lock says whom a lock spares.
type lock struct {
	locker ID
	spared audience
	// roles is known for some members, whom the lock therefore judges exactly.
	roles map[ID][]ID
}

// Empty reports whether the bot wants nothing of the channel.
func (l Layers) Empty() bool {
	return l.readers == nil && l.writers == nil && l.staff == nil && l.mode.closes == 0 && l.lock == nil && len(l.suspended) == 0
}

// Equal reports whether two sets of layers make the same of any overwrites.
func (l Layers) Equal(o Layers) bool {
	same := func(a, b audience) bool { return (a == nil) == (b == nil) && maps.Equal(a, b) }
	sameLock := (l.lock == nil) == (o.lock == nil) && (l.lock == nil || same(l.lock.spared, o.lock.spared))
	sameStaff := same(l.staff, o.staff) && l.mode.closes == o.mode.closes && same(l.mode.spared, o.mode.spared)
	return sameLock && sameStaff && same(l.readers, o.readers) && same(l.writers, o.writers) && slices.Equal(l.suspended, o.suspended)
}

func (l Layers) everyone() permissions.Subject { return permissions.RoleSubject(l.guild.ID) }

// changes reports whether one side of the rule has anything to do in a channel. It
// has not if it admits everyone, and Discord does too.
func (l Layers) changes(original Set, admitted audience, granted guilds.Permissions) bool {
	return admitted != nil && (!admitted[l.everyone()] || !original.alone(l.guild, l.guild.ID).Has(granted))
}

// channelWide returns the permissions that the layers need in every overwrite, since
// any of those could defeat them.
func (l Layers) channelWide(original Set) (bits guilds.Permissions) {
	if l.changes(original, l.readers, reading) {
		bits |= reading
	}
	if l.changes(original, l.writers, sending) || l.lock != nil {
		bits |= writing
	}
	return bits | l.mode.closes
}

// suspends returns the permissions that a suspension needs in one overwrite.
func (l Layers) suspends(id ID) guilds.Permissions {
	if slices.Contains(l.suspended, id) {
		return writing
	}
	return 0
}

// over returns the overwrites that the layers make of a channel's original
// ones. Each layer is laid over the one that it beats.
func (l Layers) over(original Set) Set {
	s := maps.Clone(original)
	if l.changes(original, l.readers, reading) {
		l.admit(s, l.readers, reading, reading)
	}
	if l.changes(original, l.writers, sending) {
		l.admit(s, l.writers, writing, sending)
	}
	l.admitStaff(s)
	if l.mode.closes != 0 {
		l.narrow(s)
	}
	if l.lock != nil {
		l.silence(s)
	}
	for _, member := range l.suspended {
		s.deny(permissions.MemberSubject(member), writing)
	}
	if _, listed := s[l.guild.ID]; !listed && l.channelWide(original) != 0 {
		s[l.guild.ID] = guilds.Overwrite{ID: l.guild.ID} // its baseline speaks for the whole channel
	}
	if !l.Empty() {
		l.keepAccess(s, original)
	}
	return s
}

// shut closes bits to all but an audience and the bot.
func (l Layers) shut(s Set, bits guilds.Permissions, spared audience) {
	s.shut(l.guild.ID, bits, func(subject permissions.Subject) bool { return spared[subject] || isBots(l.guild, subject.ID) })
}

// admit reserves bits for an audience. They are given the granted ones, and keep
// the others if they had them: a rule opens no threads where a server has none.
// A deny stays, so a private channel stays private even if @everyone is admitted.
func (l Layers) admit(s Set, admitted audience, bits, granted guilds.Permissions) {
	for subject := range admitted {
		if subject != l.everyone() {
			s.allow(subject, granted|bits&s.alone(l.guild, subject.ID))
		}
	}
	if !admitted[l.everyone()] {
		l.shut(s, bits, admitted)
	}
}

// admitStaff lets those who are appointed read and write where not everyone can.
func (l Layers) admitStaff(s Set) {
	everyone := s.alone(l.guild, l.guild.ID)
	for member := range l.staff {
		if !everyone.Has(reading) {
			s.allow(member, reading)
		}
		if !everyone.Has(guilds.SendMessages) {
			s.allow(member, sending)
		}
	}
}

// narrow applies the mode. Those whom it spares are allowed what they had alone, so it
// lets nobody in.
func (l Layers) narrow(s Set) {
	for subject := range l.mode.spared {
		s.allow(subject, l.mode.closes&s.alone(l.guild, subject.ID))
	}
	l.shut(s, l.mode.closes, l.mode.spared)
}

// silence applies the lock. Those whom it spares are allowed what they had, a
// role being judged alone. In Discord one role's allow beats another's deny, so
// a spared role also spares its members who hold a muted one, unless the
// lock knows their roles.
func (l Layers) silence(s Set) {
	before := s.channel()
	for subject := range l.lock.spared {
		if subject.Role {
			s.allow(subject, writing&s.alone(l.guild, subject.ID))
		} else {
			s.allow(subject, l.writes(before, subject.ID))
		}
	}
	l.shut(s, writing, l.lock.spared)

	after := s.channel()
	for id := range l.lock.roles {
		member := permissions.MemberSubject(id)
		undue := l.writes(after, id) // through a role that is spared
		if l.lock.spared[member] {
			undue &^= l.writes(before, id)
		}
		s.deny(member, undue)
	}
}

// writes returns the writing bits of a member known to the lock, or none if
// overwrites do not bind them.
func (l Layers) writes(channel guilds.Channel, member ID) guilds.Permissions {
	held := l.guild.PermissionsIn(channel, member, l.lock.roles[member])
	if held == guilds.All {
		return 0
	}
	return held & writing
}

// keepAccess allows the bot what the layers would take from it.
func (l Layers) keepAccess(s, original Set) {
	holds := func(s Set) guilds.Permissions { return l.guild.BotPermissionsIn(s.channel()) }
	bot := permissions.MemberSubject(l.guild.Bot)
	// Even as an Administrator: were that taken away, it could never get back in.
	if l.channelWide(original).Has(reading) || !holds(s).Has(reading) {
		s.allow(bot, reading)
	}
	s.allow(bot, sending&holds(original)&^holds(s))
}
