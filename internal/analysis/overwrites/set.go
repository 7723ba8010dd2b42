package overwrites

import (
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// The only bits that the bot changes.
const (
	reading   = guilds.ViewChannel
	sending   = guilds.SendMessages | guilds.SendInThreads
	threading = guilds.CreatePublicThreads | guilds.CreatePrivateThreads
	writing   = sending | threading
)

// Needs is what the bot must hold. Discord lets it allow or deny only what it
// has itself.
const Needs = guilds.ManageRoles | reading | writing

// ID names a server, channel, role or member.
type ID = permissions.ID

// Set is a channel's overwrites, by role or member.
type Set map[ID]guilds.Overwrite

// Of returns the overwrites of a channel.
func Of(channel guilds.Channel) Set {
	s := make(Set, len(channel.Overwrites))
	for _, o := range channel.Overwrites {
		s[o.ID] = o
	}
	return s
}

func (s Set) channel() guilds.Channel {
	return guilds.Channel{Overwrites: slices.Collect(maps.Values(s))}
}

// set gives bits new values in a subject's overwrite: allowed, denied, or
// otherwise neither.
func (s Set) set(subject permissions.Subject, bits, allow, deny guilds.Permissions) {
	if bits == 0 {
		return
	}
	o := s[subject.ID]
	s[subject.ID] = guilds.Overwrite{ID: subject.ID, Member: !subject.Role, Allow: o.Allow&^bits | allow, Deny: o.Deny&^bits | deny}
}

// allow never lifts a deny.
func (s Set) allow(subject permissions.Subject, bits guilds.Permissions) {
	bits &^= s[subject.ID].Deny
	s.set(subject, bits, bits, 0)
}

func (s Set) deny(subject permissions.Subject, bits guilds.Permissions) {
	s.set(subject, bits, 0, bits)
}

// shut denies bits to @everyone, and clears the allows that would defeat that,
// except those of the spared.
func (s Set) shut(everyone ID, bits guilds.Permissions, spared func(permissions.Subject) bool) {
	for _, o := range s {
		if subject := subjectOf(o); !spared(subject) {
			s.set(subject, o.Allow&bits, 0, 0)
		}
	}
	s.deny(permissions.RoleSubject(everyone), bits)
}

// Permissions is Discord's arithmetic: what the overwrites make of the permissions
// that a member has server-wide. Zero stands for a member without an overwrite.
// Without View Channel, Discord grants none of the others.
func (s Set) Permissions(guild ID, serverWide guilds.Permissions, member ID, roles ...ID) guilds.Permissions {
	if serverWide == guilds.All {
		return serverWide
	}
	var byRoles guilds.Overwrite
	for _, role := range roles {
		if role != guild {
			byRoles.Allow |= s[role].Allow
			byRoles.Deny |= s[role].Deny
		}
	}
	return serverWide.Under(s[guild], byRoles, s[member])
}

// alone returns the bits of someone to whom only @everyone and one more role or
// member overwrite apply, whether or not they can view the channel.
func (s Set) alone(guild *guilds.Guild, subject ID) guilds.Permissions {
	return guild.Permissions(0, []ID{subject}).Under(s[guild.ID], s[subject])
}

// Same reports whether two sets allow and deny the same.
func (s Set) Same(other Set) bool {
	covers := func(a, b Set) bool {
		for id, o := range a {
			if Difference(o, b[id]) != 0 {
				return false
			}
		}
		return true
	}
	return covers(s, other) && covers(other, s)
}

func subjectOf(o guilds.Overwrite) permissions.Subject {
	return permissions.Subject{ID: o.ID, Role: !o.Member}
}

// Difference returns the bits in which two overwrites differ.
func Difference(a, b guilds.Overwrite) guilds.Permissions {
	return (a.Allow ^ b.Allow) | (a.Deny ^ b.Deny)
}
