package overwrites

import (
	"maps"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// LockCommand is the command whose rank a channel's mode spares.
	LockCommand permissions.Pattern = "channel.lock"
	// UnlockCommand is the command whose holders keep writing under a lock.
	UnlockCommand permissions.Pattern = "channel.unlock"
)

// Planner turns a server's rules, as of one moment, into the layers of its channels.
type Planner struct {
	guild    *guilds.Guild
	policy   *permissions.Policy
	now      time.Time
	standing StandingOf

	ranks        map[permissions.Subject]permissions.Rank // by their own assignments
	rules        map[ID]permissions.ChannelRule
	participants map[ID][]permissions.Subject // by channel
	staff        map[ID]audience              // by channel
	modes        map[ID]permissions.ChannelMode
	suspended    map[ID][]ID // by channel
}

// StandingOf tells whether a user bypasses the gate in a server.
type StandingOf func(guild *guilds.Guild, user ID) permissions.Standing

// NewPlanner sorts a policy's rules by channel.
func NewPlanner(guild *guilds.Guild, policy *permissions.Policy, now time.Time, standing StandingOf) *Planner {
	p := &Planner{
		guild: guild, policy: policy, now: now, standing: standing,
		ranks: map[permissions.Subject]permissions.Rank{}, rules: map[ID]permissions.ChannelRule{},
		participants: map[ID][]permissions.Subject{}, suspended: map[ID][]ID{},
		staff: map[ID]audience{}, modes: map[ID]permissions.ChannelMode{},
	}
	for _, rule := range permissions.Rules[permissions.Rule](p.policy) {
		switch r := rule.(type) {
		case permissions.Assignment:
			if p.exists(r.Subject) && permissions.Holds(r, now) {
				p.ranks[r.Subject] = r.Rank // a temporary one comes after the permanent one that it replaces
			}
		case permissions.ChannelRule:
			p.rules[r.Channel] = r
		case permissions.Participant:
			if p.exists(r.Subject) {
				p.participants[r.Channel] = append(p.participants[r.Channel], r.Subject)
			}
		case permissions.Appointment:
			if permissions.Holds(r, now) && r.Member != guild.Bot {
				p.staff[r.Channel] = p.staff[r.Channel].with(r.Key().Subject)
			}
		case permissions.ChannelMode:
			p.modes[r.Channel] = r
		case permissions.Suspension:
			if r.Channel != 0 && r.Member != p.guild.Bot && permissions.Holds(r, p.now) {
				p.suspended[r.Channel] = append(p.suspended[r.Channel], r.Member)
			}
		}
	}
	return p
}

func (p *Planner) exists(subject permissions.Subject) bool {
	if !subject.Role {
		return true // or may join again
	}
	_, ok := p.guild.Role(subject.ID)
	return ok
}

// holder returns a member to whom nothing applies but one subject's rules.
func holder(subject permissions.Subject) permissions.Member {
	if subject.Role {
		return permissions.Member{Roles: []ID{subject.ID}}
	}
	return permissions.Member{ID: subject.ID}
}

// Layers returns a channel's layers. Its stored lock may be nil.
func (p *Planner) Layers(channel guilds.Channel, stored *storage.Lock) Layers {
	rule := p.rules[channel.ID]
	return Layers{
		guild:   p.guild,
		readers: p.audience(channel.ID, rule.Read), writers: p.audience(channel.ID, rule.Write),
		staff: p.staff[channel.ID], mode: p.mode(channel),
		lock: p.lock(channel, stored), suspended: p.suspended[channel.ID],
	}
}

// audience returns those who have a rank or take part in a channel, or nil if no
// rank is needed.
func (p *Planner) audience(channel ID, rank permissions.Rank) audience {
	if rank == 0 {
		return nil
	}
	admitted := audience{}
	for subject, held := range p.ranks {
		if held >= rank {
			admitted[subject] = true
		}
	}
	for _, subject := range p.participants[channel] {
		admitted[subject] = true
	}
	maps.Copy(admitted, p.staff[channel])
	return admitted
}

// mode returns the zero value for a channel that has none, or whose mode spares everyone.
func (p *Planner) mode(channel guilds.Channel) mode {
	stored, set := p.modes[channel.ID]
	if !set {
		return mode{}
	}
	lockRank := permissions.AboveAllRanks
	if needs, set := p.policy.Requirement(LockCommand, permissions.Place{Channel: channel.ID, Category: channel.Parent}); set {
		lockRank = needs.Rank
	}
	m := mode{closes: writing, spared: p.audience(channel.ID, lockRank)}
	if m.spared == nil || m.spared[permissions.RoleSubject(p.guild.ID)] {
		return mode{}
	}
	if stored.Secret {
		m.closes |= reading
	}
	return m
}

// lock returns nil if there is none, or it has ended, or it would spare everyone.
func (p *Planner) lock(channel guilds.Channel, stored *storage.Lock) *lock {
	if !stored.Running(p.now) || p.LockSparesEveryone(channel) {
		return nil
	}
	l := &lock{locker: stored.LockerID, spared: audience{}, roles: stored.Roles}
	for _, role := range p.guild.Roles {
		subject := permissions.RoleSubject(role.ID)
		if !role.Permissions.Has(guilds.Administrator) && p.unlocking(channel, holder(subject)).Allowed {
			l.spared[subject] = true
		}
	}
	for id, roles := range stored.Roles {
		member := permissions.Member{ID: id, Roles: roles, Standing: p.standing(p.guild, id)}
		if id == l.locker || p.unlocking(channel, member).Allowed {
			l.spared[permissions.MemberSubject(id)] = true
		}
	}
	return l
}

// LockSparesEveryone reports whether a lock would stop nobody, since anyone may lift it.
func (p *Planner) LockSparesEveryone(channel guilds.Channel) bool {
	return p.unlocking(channel, permissions.Member{}).Allowed
}

// unlocking asks the gate about /unlock. Maintenance and subscriptions are left
// out, as they are no reason to change a channel.
func (p *Planner) unlocking(channel guilds.Channel, member permissions.Member) permissions.Decision {
	return p.policy.Decide(permissions.Request{
		Command: permissions.Command{Name: UnlockCommand}, Member: member,
		Place: permissions.Place{Channel: channel.ID, Category: channel.Parent},
	}, p.now)
}

// MembersToLookUp lists the members for whom a lock cannot go by roles alone, most
// deserving first: those who may unlock in their own right, those who write in
// their own right, and those who are refused /unlock by name.
func (p *Planner) MembersToLookUp(c Channel) []ID {
	channel, original := c.Channel, p.Resolve(c).Original
	named := map[ID]bool{}
	for _, rule := range permissions.Rules[permissions.Rule](p.policy) {
		if subject := rule.Key().Subject; subject.ID != 0 && !subject.Role {
			named[subject.ID] = true
		}
	}
	var may, write, barred []ID
	for _, id := range slices.Sorted(maps.Keys(named)) {
		// Whatever rank their roles add, a rule that names them has the last word.
		atBest := p.unlocking(channel, permissions.Member{ID: id, MinRank: permissions.MaxRank})
		switch byName := atBest.Rule != nil && atBest.Rule.Key().Subject.ID == id; {
		case byName && atBest.Allowed, p.unlocking(channel, permissions.Member{ID: id}).Allowed:
			may = append(may, id)
		case slices.Contains(p.participants[channel.ID], permissions.MemberSubject(id)), p.staff[channel.ID][permissions.MemberSubject(id)]:
			write = append(write, id)
		case byName:
			barred = append(barred, id)
		}
	}
	for _, id := range slices.Sorted(maps.Keys(original)) {
		if o := original[id]; o.Member && o.Allow.HasAny(writing) {
			write = append(write, id)
		}
	}
	return slices.Concat(may, write, barred)
}
