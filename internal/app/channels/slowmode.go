package channels

import (
	"context"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
)

// MaxSlowmode is the longest wait that Discord allows between a member's messages.
const MaxSlowmode = 6 * time.Hour

// SlowmodeLimit states MaxSlowmode.
const SlowmodeLimit = "Discord's slowmode runs from 1 second to 6 hours (21600 seconds). `off` ends it."

// SetSlowmode makes members wait between their messages in the actor's channel or
// thread. Zero turns that off.
func (a *Actions) SetSlowmode(ctx context.Context, actor app.Actor, interval time.Duration) error {
	if err := a.gate.Require(actor, "channel.slowmode"); err != nil {
		return err
	}
	needs := guilds.ViewChannel | guilds.ManageChannels
	switch {
	case interval > MaxSlowmode:
		return app.Errorf("That is too long. " + SlowmodeLimit)
	case actor.InThread():
		needs = guilds.ViewChannel | guilds.ManageThreads
	case channelOf(actor).Type == discordgo.ChannelTypeGuildNews:
		return app.Errorf("Discord has no slowmode in announcement channels. To stop messages here, use `/lock`.")
	}
	needs, err := checkBot(actor, needs)
	if err != nil {
		return err
	}
	err = a.discord.SetSlowmode(ctx, actor.Channel, interval, auditReason(actor, "/slowmode", ""))
	return actor.DiscordRefusal(err, needs)
}
