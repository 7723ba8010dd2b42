package overwrites

import (
	"maps"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Layers is all that the bot wants of one channel.
type Layers struct {
	guild *guilds.Guild

	// readers and writers are those whom the rule lets in. Nil leaves that side alone.
	readers, writers audience
	lock             *lock
	suspended        []ID
}

type audience map[permissions.Subject]bool

// lock says whom a lock spares.
type lock struct {
	locker ID
	spared audience
	// roles is known for some members, whom the lock therefore judges exactly.
	roles map[ID][]ID
}

// Empty reports whether the bot wants nothing of the channel.
func (l Layers) Empty() bool {
	return l.readers == nil && l.writers == nil && l.lock == nil && len(l.suspended) == 0
}

// over returns the overwrites that the layers make of a channel's original
// ones. Each layer is laid over the one that it beats.
func (l Layers) over(original Set) Set {
	s := maps.Clone(original)
	if l.readers != nil {
		l.admit(s, l.readers, reading, reading)
	}
	if l.writers != nil {
		l.admit(s, l.writers, writing, sending)
	}
	if l.lock != nil {
		l.silence(s)
	}
	for _, member := range l.suspended {
		s.deny(permissions.MemberSubject(member), writing)
	}
	if !l.Empty() {
		l.keepAccess(s, original)
	}
	return s
}

// shut closes bits to all but an audience and the bot.
func (l Layers) shut(s Set, bits guilds.Permissions, spared audience) {
	s.shut(l.guild.ID, bits, func(subject permissions.Subject) bool { return spared[subject] || subject.ID == l.guild.Bot })
}

// admit reserves bits for an audience. They are given the granted ones, and keep
// the others if they had them: a rule opens no threads where a server has none.
func (l Layers) admit(s Set, admitted audience, bits, granted guilds.Permissions) {
	for subject := range admitted {
		s.allow(subject, granted|bits&s.alone(l.guild, subject.ID))
	}
	l.shut(s, bits, admitted)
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
		member, undue := permissions.MemberSubject(id), l.writes(after, id) // through a role that is spared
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
	holds := func(s Set) guilds.Permissions {
		return l.guild.PermissionsIn(s.channel(), l.guild.Bot, l.guild.BotRoles)
	}
	bot := permissions.MemberSubject(l.guild.Bot)
	// Even as an Administrator: were that taken away, it could never get back in.
	if l.readers != nil || !holds(s).Has(reading) {
		s.allow(bot, reading)
	}
	s.allow(bot, sending&holds(original)&^holds(s))
}
