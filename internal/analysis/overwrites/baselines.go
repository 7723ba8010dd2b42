package overwrites

import (
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/permissions"
)

// Baselines is what a channel's overwrites were first found to be, by role or member.
//
// A permission is held while a layer needs it, whether or not the bot had to change it,
// and until it is back at its baseline. All others are the admins', and are read afresh
// from Discord each time.
type Baselines map[ID]storage.Baseline

// original returns the live overwrites as they would be without the bot.
func (b Baselines) original(live Set) Set {
	s := maps.Clone(live)
	for id, row := range b {
		s.set(permissions.Subject{ID: id, Role: !row.IsMember}, row.Held, row.Allowed, row.Denied)
	}
	return s
}

// withoutDeletedRoles returns the baselines less the roles that are gone.
func (b Baselines) withoutDeletedRoles(guild *guilds.Guild, live Set) Baselines {
	kept := make(Baselines, len(b))
	for id, row := range b {
		if _, listed := live[id]; listed || row.IsMember {
			kept[id] = row
		} else if _, exists := guild.Role(id); exists {
			kept[id] = row
		}
	}
	return kept
}

// afterChangesByHand returns the baselines with whatever someone has made stricter in
// Discord. What they made looser is left out, and so will be put back.
func (b Baselines) afterChangesByHand(guild *guilds.Guild, live Set) Baselines {
	next, channelWide := maps.Clone(b), b[guild.ID].ChannelWide
	for id, o := range live {
		row, known := b[id]
		if !known {
			row = storage.Baseline{SubjectID: id, IsMember: o.Member, Existed: o.Allow&channelWide == 0}
		}
		if row.Held |= channelWide; row.Held != 0 {
			next[id] = row
		}
	}
	for id, row := range next {
		o := live[id]
		denied := o.Deny & row.Held &^ row.Imposed
		withdrawn := row.Allowed &^ o.Allow &^ row.Withdrawn
		if isBots(guild, id) {
			withdrawn = 0 // a category sync must not leave the bot shut out in the end
			if !row.IsMember {
				// The bot never allows its role anything, so that was an admin's cure.
				row.Allowed |= o.Allow & row.Held
				row.Denied &^= o.Allow
			}
		}
		row.Allowed &^= denied | withdrawn
		row.Denied |= denied
		next[id] = row
	}
	return next
}

// isBots reports whether an overwrite reaches nobody but the bot.
func isBots(guild *guilds.Guild, id ID) bool {
	if !slices.Contains(guild.BotRoles, id) {
		return id == guild.Bot
	}
	role, _ := guild.Role(id)
	return role.Managed
}

// Recorded returns the baselines to store for overwrites that Discord has as live.
// Those of the unsettled subjects may also be as wanted, or anything in between.
func (r Resolution) Recorded(live Set, unsettled func(ID) bool) Baselines {
	next := Baselines{}
	channelWide := r.layers.channelWide(r.Original)
	for id, wanted := range r.Wanted {
		original := r.Original[id]
		have, exists := live[id]
		row, known := r.baselines[id]
		if !known {
			_, existed := r.Live[id]
			row = storage.Baseline{SubjectID: id, IsMember: wanted.Member, Existed: existed}
		}

		held := Difference(original, wanted) | Difference(original, have) | r.layers.suspends(id)
		if exists || wanted.Allow|wanted.Deny != 0 || id == r.layers.guild.ID {
			held |= channelWide
		}
		withdrawn, imposed := original.Allow&^have.Allow, have.Deny&^original.Deny
		if unsettled(id) {
			held |= row.Held
			withdrawn |= row.Withdrawn | original.Allow&^wanted.Allow
			imposed |= row.Imposed | wanted.Deny&^original.Deny
		} else if emptyLeftOver := exists && !row.Existed && have.Allow|have.Deny == 0; emptyLeftOver {
			held |= row.Held
		}
		if held == 0 {
			continue
		}
		row.Held, row.Allowed, row.Denied = held, original.Allow&held, original.Deny&held
		row.Withdrawn, row.Imposed, row.ChannelWide = withdrawn&held, imposed&held, 0
		if id == r.layers.guild.ID {
			row.ChannelWide = channelWide
		}
		next[id] = row
	}
	return next
}
