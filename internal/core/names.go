package core

import (
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Names words a server for one reader, hiding the channels that they cannot
// read. A secret channel is hidden even before its overwrites are in place.
func (s *Services) Names(guild *guilds.Guild, policy *permissions.Policy, reader permissions.Member) wording.Names {
	isAdmin := guild.Permissions(reader.ID, reader.Roles).Has(guilds.Administrator)
	return wording.Names{Guild: guild, Policy: policy, Catalog: s.Catalog, Hidden: func(id permissions.ID) bool {
		channel, _ := guild.Channel(id)
		if !channel.Hidden && !guild.PermissionsIn(channel, reader.ID, reader.Roles).Has(guilds.ViewChannel) {
			return true
		}
		return !isAdmin && policy.Rank(reader, s.Clock.Now()) < readRank(policy, id) && !policy.Participates(reader, id)
	}}
}

func readRank(policy *permissions.Policy, channel permissions.ID) permissions.Rank {
	rule, _ := policy.Rule(permissions.ChannelRule{Channel: channel}.Key()).(permissions.ChannelRule)
	return rule.Read
}
