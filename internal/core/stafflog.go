package core

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// LogNeeds is what the bot must be allowed in the log channel.
const LogNeeds = guilds.ViewChannel | guilds.SendMessages | guilds.EmbedLinks

// LogChannel returns a server's log channel, or zero.
func LogChannel(policy *permissions.Policy) permissions.ID {
	rule, _ := policy.Rule(permissions.LogChannel{}.Key()).(permissions.LogChannel)
	return rule.Channel
}

// LogNames words a server for its log channel. Its readers are unknown, so a
// channel that not everyone can read is left for Discord to name to those who may.
func (s *Services) LogNames(guild *guilds.Guild, policy *permissions.Policy) wording.Names {
	names := s.Names(guild, policy, permissions.Member{})
	names.MentionHidden = true
	return names
}

// Post sends an embed to a server's log channel, and reports whether it arrived.
// A log channel that is missing or closed is no error, since it must stop nothing
// else. An error says that Discord is in trouble, and a later try may work.
func (s *Services) Post(ctx context.Context, policy *permissions.Policy, embed *discordgo.MessageEmbed) (arrived bool, retry error) {
	channel := LogChannel(policy)
	if channel == 0 {
		return false, nil
	}
	_, err := s.REST.Send(ctx, channel, rest.Message{Embeds: []*discordgo.MessageEmbed{embed}})
	if err == nil {
		return true, nil
	}
	s.Log.Warn("cannot write to a log channel", "guild", policy.Guild(), "channel", channel, "error", err)
	if rest.Final(err) {
		return false, nil
	}
	return false, err
}
