package overwrites

import (
	"maps"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// layers is all that the bot wants of one channel.
type layers struct {
	guild *guilds.Guild
	bot   ID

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

func (l layers) empty() bool {
	return l.readers == nil && l.writers == nil && l.lock == nil && len(l.suspended) == 0
}

// over returns the overwrites that the layers make of a channel's original
// ones. Each layer is laid over the one that it beats.
func (l layers) over(original sheet) sheet {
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
	if !l.empty() {
		l.keepAccess(s, original)
	}
	return s
}

// shut closes bits to all but an audience and the bot.
func (l layers) shut(s sheet, bits guilds.Permissions, spared audience) {
	s.shut(l.guild.ID, bits, func(subject permissions.Subject) bool { return spared[subject] || subject.ID == l.bot })
}

// admit reserves bits for an audience. They are given the granted ones, and keep
// the others if they had them: a rule opens no threads where a server has none.
func (l layers) admit(s sheet, admitted audience, bits, granted guilds.Permissions) {
	for subject := range admitted {
		s.allow(subject, granted|bits&s.alone(l.guild, subject.ID))
	}
	l.shut(s, bits, admitted)
}

// silence applies the lock. Those whom it spares are allowed what they had, a
// role being judged alone. In Discord one role's allow beats another's deny, so
// a spared role also spares its members who hold a muted one, unless the
// lock knows their roles.
func (l layers) silence(s sheet) {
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
func (l layers) writes(channel guilds.Channel, member ID) guilds.Permissions {
	held := l.guild.PermissionsIn(channel, member, l.lock.roles[member])
	if held == guilds.All {
		return 0
	}
	return held & writing
}

// keepAccess allows the bot what the layers would take from it.
func (l layers) keepAccess(s, original sheet) {
	holds := func(s sheet) guilds.Permissions { return l.guild.PermissionsIn(s.channel(), l.bot, l.guild.BotRoles) }
	bot := permissions.MemberSubject(l.bot)
	// Even as an Administrator: were that taken away, it could never get back in.
	if l.readers != nil || !holds(s).Has(reading) {
		s.allow(bot, reading)
	}
	s.allow(bot, sending&holds(original)&^holds(s))
}
