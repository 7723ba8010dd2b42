package core

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// LogNeeds is what the bot must be allowed in the log channel.
const LogNeeds = guilds.ViewChannel | guilds.SendMessages | guilds.EmbedLinks

// LogChannel returns a server's log channel, or zero.
func LogChannel(policy *permissions.Policy) permissions.ID {
	rule, _ := policy.Rule(permissions.LogChannel{}.Key()).(permissions.LogChannel)
	return rule.Channel
}

// LogNames words a server for its log channel. Its readers are unknown, so
// secret channels go unnamed.
func (s *Services) LogNames(guild *guilds.Guild, policy *permissions.Policy) phrase.Names {
	return phrase.Names{Guild: guild, Policy: policy, Catalog: s.Catalog, Hidden: func(id permissions.ID) bool {
		return readRank(policy, id) > 0
	}}
}

// Post sends an embed to a server's log channel, and reports whether it arrived.
// A log channel that is missing or closed is no reason for anything else to fail.
func (s *Services) Post(ctx context.Context, policy *permissions.Policy, embed *discordgo.MessageEmbed) bool {
	channel := LogChannel(policy)
	if channel == 0 {
		return false
	}
	_, err := s.REST.Send(ctx, channel, rest.Message{Embeds: []*discordgo.MessageEmbed{embed}})
	if err != nil {
		s.Log.Warn("cannot write to a log channel", "guild", policy.Guild(), "channel", channel, "error", err)
	}
	return err == nil
}
