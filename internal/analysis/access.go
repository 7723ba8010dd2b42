package analysis

import (
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Side is one thing that members do in a channel.
type Side int

// The sides. Writing takes reading too.
const (
	Reading Side = iota
	Writing
	WritingInThreads
)

// relevant is the permissions of all sides.
const relevant = guilds.ViewChannel | guilds.SendMessages | guilds.SendInThreads

var sides = [...]Side{Reading, Writing, WritingInThreads}

// permission returns what Discord calls a side.
func (s Side) permission() guilds.Permissions {
	return [...]guilds.Permissions{guilds.ViewChannel, guilds.SendMessages, guilds.SendInThreads}[s]
}

// rank returns the rank that a channel's rule and mode ask for a side.
func (s Side) rank(p *permissions.Policy, channel guilds.Channel) permissions.Rank {
	read, write := p.ChannelRanks(PlaceOf(channel))
	if s == Reading {
		return read
	}
	return write
}

// person is somebody whom Discord's arithmetic can be done for.
type person struct {
	subject    permissions.Subject
	roles      []permissions.ID
	serverWide guilds.Permissions
}

// person returns a member with the roles that they are known to have, or someone who
// holds just one role.
func (a Analyzer) person(subject permissions.Subject) person {
	m := a.member(Audience{Subject: subject})
	return person{subject, m.Roles, a.Server.Permissions(m.ID, m.Roles)}
}

// personOf is person for a member who comes with their roles.
func (a Analyzer) personOf(m permissions.Member) person {
	return person{permissions.MemberSubject(m.ID), m.Roles, a.Server.Permissions(m.ID, m.Roles)}
}

func (p person) can(side Side, guild permissions.ID, s overwrites.Set) bool {
	return p.holds(guild, s).Has(guilds.ViewChannel | side.permission())
}

// holds returns a person's permissions, whether or not they can view the channel.
func (p person) holds(guild permissions.ID, s overwrites.Set) guilds.Permissions {
	var member permissions.ID
	if !p.subject.Role {
		member = p.subject.ID
	}
	return s.Permissions(guild, p.serverWide, member, p.roles...)
}

// people lists those whose access can differ from that of someone without roles:
// first @everyone, then the roles that give a permission or have an overwrite in any of
// some sets, then the members who have one. The bot and Administrators are left out.
func (a Analyzer) people(roles []person, sets ...overwrites.Set) []person {
	listed := map[permissions.Subject]bool{}
	var members []permissions.ID
	for _, s := range sets {
		for id, o := range s {
			subject := permissions.Subject{ID: id, Role: !o.Member}
			if (o.Allow | o.Deny).HasAny(relevant) && !listed[subject] {
				listed[subject] = true
				if o.Member && id != a.Server.Bot {
					members = append(members, id)
				}
			}
		}
	}
	people := roles[:1:1]
	for _, role := range roles[1:] {
		if listed[role.subject] || (role.serverWide &^ roles[0].serverWide).HasAny(relevant) {
			people = append(people, role)
		}
	}
	slices.Sort(members)
	for _, id := range members {
		if member := a.person(permissions.MemberSubject(id)); member.serverWide != guilds.All {
			people = append(people, member)
		}
	}
	return people
}

// roles lists @everyone, and then the roles that overwrites bind, highest first.
func (a Analyzer) roles() []person {
	roles := []person{a.person(permissions.RoleSubject(a.Server.ID))}
	for _, role := range a.Server.Roles {
		botsOwn := role.Managed && slices.Contains(a.Server.BotRoles, role.ID)
		if role.ID != a.Server.ID && !botsOwn && !role.Permissions.Has(guilds.Administrator) {
			roles = append(roles, a.person(permissions.RoleSubject(role.ID)))
		}
	}
	return roles
}

// planner returns what turns a policy into the layers of the server's channels.
func (a Analyzer) planner(p *permissions.Policy) *overwrites.Planner {
	return overwrites.NewPlanner(a.Server, p, a.Now, a.standing)
}

// resolve works out a channel's overwrites as the next sync would, which also gives a
// lock the roles of the members whom it judges one by one.
func (a Analyzer) resolve(planner *overwrites.Planner, channel overwrites.Channel) overwrites.Resolution {
	if channel.Lock.Running(a.Now) {
		lock := *channel.Lock
		lock.Roles = map[permissions.ID][]permissions.ID{}
		for _, id := range append(planner.MembersToLookUp(channel), lock.LockerID) {
			if roles, known := a.Roles[id]; known {
				lock.Roles[id] = roles
			} else if roles, known := channel.Lock.Roles[id]; known {
				lock.Roles[id] = roles
			}
		}
		channel.Lock = &lock
	}
	return planner.Resolve(channel)
}

// ChannelAccess is who can read and write in a channel, besides Administrators.
type ChannelAccess struct {
	Unknown          bool // the channel is hidden from the bot
	OutOfStep        bool // a sync has yet to make it so, or to get further
	Readers, Writers Admitted
}

// Admitted is who can do something in a channel.
type Admitted struct {
	Everyone bool
	// Listed is the exceptions if Everyone can, and otherwise those who can.
	Listed []Audience
	// WithAnotherRole is the roles whose members can, if another role lets them read.
	WithAnotherRole []Audience
	// Denied is the members who cannot, whatever roles they hold, unless Everyone can.
	Denied []Audience
}

// ChannelAccess returns who can read and write in a channel under a policy, as far as
// Discord lets the bot enforce it.
func (a Analyzer) ChannelAccess(p *permissions.Policy, id permissions.ID) ChannelAccess {
	channel, exists := a.Server.Channel(id)
	r := a.resolve(a.planner(p), a.Records.Of(channel))
	if !exists || channel.Hidden {
		return ChannelAccess{Unknown: true, OutOfStep: r.OutOfStep()}
	}
	s, _ := r.Reachable()
	people := a.people(a.roles(), s)
	someRoleReads := slices.ContainsFunc(people, func(p person) bool { return p.subject.Role && p.can(Reading, a.Server.ID, s) })
	admitted := func(side Side) Admitted {
		result := Admitted{Everyone: people[0].can(side, a.Server.ID, s)}
		for _, person := range people[1:] {
			who, own := a.audience(p, person.subject), s[person.subject.ID]
			switch {
			case person.can(side, a.Server.ID, s) != result.Everyone:
				result.Listed = append(result.Listed, who)
			case result.Everyone:
			case !person.subject.Role && own.Deny.HasAny(guilds.ViewChannel|side.permission()):
				result.Denied = append(result.Denied, who)
			case someRoleReads && own.Allow.Has(side.permission()):
				result.WithAnotherRole = append(result.WithAnotherRole, who)
			}
		}
		return result
	}
	return ChannelAccess{OutOfStep: r.OutOfStep(), Readers: admitted(Reading), Writers: admitted(Writing)}
}

// private returns the overwrites of a channel that Discord hides from everyone.
func (a Analyzer) private() []guilds.Overwrite {
	return []guilds.Overwrite{{ID: a.Server.ID, Deny: guilds.ViewChannel}}
}
