package channels

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
)

// tellMembers posts in a channel, or in one of its threads, and reports whether that
// failed. Nothing can be posted in a forum itself, which is no failure.
func (a *Actions) tellMembers(ctx context.Context, channel guilds.Channel, where ID, text string) (failed bool) {
	if where == channel.ID && (channel.Type == discordgo.ChannelTypeGuildForum || channel.Type == discordgo.ChannelTypeGuildMedia) {
		return false
	}
	err := jobs.Once(ctx, text, func() error {
		_, err := a.discord.Send(ctx, where, rest.Message{Content: text})
		return err
	})
	if err != nil {
		a.logger.Warn("cannot announce a lock or its end", "channel", where, "error", err)
	}
	return err != nil
}
