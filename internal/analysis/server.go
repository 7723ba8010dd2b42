package analysis

import (
	"cmp"
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// PlaceOf returns the place of a channel or category that is not a thread.
func PlaceOf(channel guilds.Channel) permissions.Place {
	if channel.IsCategory() {
		return permissions.Place{Category: channel.ID}
	}
	return permissions.Place{Channel: channel.ID, Category: channel.Parent}
}

// Places lists a server's channels and categories.
func Places(guild *guilds.Guild) []permissions.Place {
	places := make([]permissions.Place, len(guild.Channels))
	for i, channel := range guild.Channels {
		places[i] = PlaceOf(channel)
	}
	return places
}

// Mentions returns the role and the channel that a rule names. Either may be zero.
func Mentions(rule permissions.Rule) (role, channel permissions.ID) {
	if log, ok := rule.(permissions.LogChannel); ok {
		return 0, log.Channel
	}
	key := rule.Key()
	if key.Subject.Role {
		role = key.Subject.ID
	}
	return role, key.Scope
}

// Dangling reports whether a rule names a role or channel that a server no
// longer has. Of an unknown server, nothing is known to be gone.
func Dangling(guild *guilds.Guild, rule permissions.Rule) bool {
	if guild == nil {
		return false
	}
	role, channel := Mentions(rule)
	_, hasRole := guild.Role(role)
	_, hasChannel := guild.Channel(channel)
	return role != 0 && !hasRole || channel != 0 && !hasChannel
}

// ScopeOf returns the channel or category that a place is.
func ScopeOf(place permissions.Place) permissions.ID { return cmp.Or(place.Channel, place.Category) }

// HiddenFrom reports whether a reader must not learn a channel's name. A secret
// channel is hidden even before its overwrites are in place.
func HiddenFrom(reader permissions.Member, id permissions.ID, guild *guilds.Guild, p *permissions.Policy, now time.Time) bool {
	channel, _ := guild.Channel(id)
	if !channel.Hidden && !guild.PermissionsIn(channel, reader.ID, reader.Roles).Has(guilds.ViewChannel) {
		return true
	}
	read, _ := p.ChannelRanks(permissions.Place{Channel: id, Category: channel.Parent})
	if p.Rank(reader, now) >= read || p.Participates(reader, id) || p.Appointed(reader.ID, id, now) != permissions.NotStaff {
		return false
	}
	return !guild.Permissions(reader.ID, reader.Roles).Has(guilds.Administrator)
}
