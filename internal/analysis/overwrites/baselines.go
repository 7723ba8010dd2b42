package overwrites

import (
	"maps"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// Baselines is a channel's baselines, by role or member. A bit is held while it
// differs from its baseline, and only then: all other bits are the admins', and
// are read afresh from Discord each time.
type Baselines map[ID]storage.Baseline

// Original returns the live overwrites as they would be without the bot.
func (b Baselines) Original(live Set) Set {
	s := maps.Clone(live)
	for id, row := range b {
		s.set(permissions.Subject{ID: id, Role: !row.IsMember},
			guilds.Permissions(row.Held), guilds.Permissions(row.Allowed), guilds.Permissions(row.Denied))
	}
	return s
}

// withoutDeletedRoles returns the baselines less the roles that are gone.
func (b Baselines) withoutDeletedRoles(guild *guilds.Guild, live Set) Baselines {
	kept := Baselines{}
	for id, row := range b {
		if _, listed := live[id]; listed || row.IsMember {
			kept[id] = row
		} else if _, exists := guild.Role(id); exists {
			kept[id] = row
		}
	}
	return kept
}

// holding returns the baselines with all that must be on record before the live
// overwrites are made the wanted ones.
func (b Baselines) holding(live, original, wanted Set) Baselines {
	next := Baselines{}
	for id, o := range wanted {
		row, known := b[id]
		if !known {
			_, existed := live[id]
			row = storage.Baseline{SubjectID: id, IsMember: o.Member, Existed: existed}
		}
		next.hold(row, guilds.Permissions(row.Held)|Difference(original[id], o), original[id])
	}
	return next
}

// Releasing returns the baselines less the bits that are back at their baseline.
// It leaves alone the unsettled subjects, whose live overwrite is in doubt.
func (b Baselines) Releasing(live, original Set, unsettled map[ID]bool) Baselines {
	next := maps.Clone(b)
	for id, row := range b {
		o, exists := live[id]
		if leftOver := exists && !row.Existed && o.Allow|o.Deny == 0; !leftOver && !unsettled[id] {
			next.hold(row, guilds.Permissions(row.Held)&Difference(original[id], o), original[id])
		}
	}
	return next
}

func (b Baselines) hold(row storage.Baseline, bits guilds.Permissions, original guilds.Overwrite) {
	row.Held, row.Allowed, row.Denied = int64(bits), int64(original.Allow&bits), int64(original.Deny&bits)
	if b[row.SubjectID] = row; bits == 0 {
		delete(b, row.SubjectID)
	}
}
