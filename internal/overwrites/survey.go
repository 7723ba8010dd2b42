package overwrites

import (
	"maps"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// UnlockCommand is the command whose holders keep writing under a lock.
const UnlockCommand permissions.Pattern = "channel.unlock"

// survey is a policy at one moment, sorted by channel. It turns rules into layers.
type survey struct {
	guild  *guilds.Guild
	policy *permissions.Policy
	now    time.Time
	bot    ID
	// member describes a user to the gate.
	member func(guild *guilds.Guild, id ID, roles []ID) permissions.Member

	ranks        map[permissions.Subject]permissions.Rank
	rules        map[ID]permissions.ChannelRule
	participants map[ID][]permissions.Subject
	suspended    map[ID][]ID
}

func (k *Keeper) survey(guild *guilds.Guild, policy *permissions.Policy) *survey {
	return (&survey{guild: guild, policy: policy, now: k.s.Clock.Now(), bot: k.s.Self, member: k.s.Member}).sort()
}

func (v *survey) sort() *survey {
	v.ranks, v.rules = map[permissions.Subject]permissions.Rank{}, map[ID]permissions.ChannelRule{}
	v.participants, v.suspended = map[ID][]permissions.Subject{}, map[ID][]ID{}
	for _, rule := range permissions.Rules[permissions.Rule](v.policy) {
		switch r := rule.(type) {
		case permissions.Assignment:
			if v.exists(r.Subject) {
				v.ranks[r.Subject] = v.policy.Rank(holder(r.Subject), v.now)
			}
		case permissions.ChannelRule:
			v.rules[r.Channel] = r
		case permissions.Participant:
			if v.exists(r.Subject) {
				v.participants[r.Channel] = append(v.participants[r.Channel], r.Subject)
			}
		case permissions.Suspension:
			if r.Channel != 0 && r.Member != v.bot && permissions.Holds(r, v.now) {
				v.suspended[r.Channel] = append(v.suspended[r.Channel], r.Member)
			}
		}
	}
	return v
}

func (v *survey) exists(subject permissions.Subject) bool {
	if !subject.Role {
		return true // or may join again
	}
	_, ok := v.guild.Role(subject.ID)
	return ok
}

// holder returns a member to whom nothing applies but one subject's rules.
func holder(subject permissions.Subject) permissions.Member {
	if subject.Role {
		return permissions.Member{Roles: []ID{subject.ID}}
	}
	return permissions.Member{ID: subject.ID}
}

// layers returns a channel's layers. Its stored lock may be nil.
func (v *survey) layers(channel guilds.Channel, stored *storage.Lock) layers {
	rule := v.rules[channel.ID]
	return layers{
		guild: v.guild, bot: v.bot,
		readers: v.audience(channel.ID, rule.Read), writers: v.audience(channel.ID, rule.Write),
		lock: v.lock(channel, stored), suspended: v.suspended[channel.ID],
	}
}

// audience returns those who have a rank or take part in a channel, or nil if
// that is everyone.
func (v *survey) audience(channel ID, rank permissions.Rank) audience {
	everyone := permissions.RoleSubject(v.guild.ID)
	if v.ranks[everyone] >= rank || slices.Contains(v.participants[channel], everyone) {
		return nil
	}
	admitted := audience{}
	for subject, held := range v.ranks {
		if held >= rank {
			admitted[subject] = true
		}
	}
	for _, subject := range v.participants[channel] {
		admitted[subject] = true
	}
	return admitted
}

// lock returns nil if there is none, or it has ended, or it would spare everyone.
func (v *survey) lock(channel guilds.Channel, stored *storage.Lock) *lock {
	if !running(stored, v.now) || v.unlocking(channel, permissions.Member{}).Allowed {
		return nil
	}
	l := &lock{locker: stored.LockerID, spared: audience{}, roles: stored.Roles}
	for _, role := range v.guild.Roles {
		subject := permissions.RoleSubject(role.ID)
		if !role.Permissions.Has(guilds.Administrator) && v.unlocking(channel, holder(subject)).Allowed {
			l.spared[subject] = true
		}
	}
	for id, roles := range stored.Roles {
		if id == l.locker || v.unlocking(channel, v.member(v.guild, id, roles)).Allowed {
			l.spared[permissions.MemberSubject(id)] = true
		}
	}
	return l
}

func running(lock *storage.Lock, now time.Time) bool {
	return lock != nil && (lock.EndsAt == 0 || now.Before(lock.EndsAt.Time()))
}

// unlocking asks the gate about /unlock. Maintenance and subscriptions are left
// out, as they are no reason to change a channel.
func (v *survey) unlocking(channel guilds.Channel, member permissions.Member) permissions.Decision {
	return v.policy.Decide(permissions.Request{
		Command: permissions.Command{Name: UnlockCommand}, Member: member,
		Place: permissions.Place{Channel: channel.ID, Category: channel.Parent},
	}, v.now)
}

// singledOut lists the members for whom a lock cannot go by roles alone, most
// deserving first: those who may unlock in their own right, those who write in
// their own right, and those who are refused /unlock by name.
func (v *survey) singledOut(channel guilds.Channel, original sheet) []ID {
	named := map[ID]bool{}
	for _, rule := range permissions.Rules[permissions.Rule](v.policy) {
		if subject := rule.Key().Subject; subject.ID != 0 && !subject.Role {
			named[subject.ID] = true
		}
	}
	var may, write, barred []ID
	for _, id := range slices.Sorted(maps.Keys(named)) {
		// Whatever rank their roles add, a rule that names them has the last word.
		atBest := v.unlocking(channel, permissions.Member{ID: id, MinRank: permissions.MaxRank})
		switch byName := atBest.Rule != nil && atBest.Rule.Key().Subject.ID == id; {
		case byName && atBest.Allowed, v.unlocking(channel, permissions.Member{ID: id}).Allowed:
			may = append(may, id)
		case slices.Contains(v.participants[channel.ID], permissions.MemberSubject(id)):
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
