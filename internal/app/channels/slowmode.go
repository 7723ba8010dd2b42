package channels

import (
	"cmp"
	"context"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

// maxSlowmode is the longest wait that Discord allows between a member's messages.
const maxSlowmode = 6 * time.Hour

// SlowmodeLimit states maxSlowmode.
const SlowmodeLimit = "Discord's slowmode runs from 1 second to 6 hours (21600 seconds). `off` ends it."

// SetSlowmode makes members wait between their messages in the actor's channel or
// thread. An interval of zero turns that off. After length, unless that is zero, the
// interval that it returns holds again.
func (a *Actions) SetSlowmode(ctx context.Context, actor app.Actor, interval, length time.Duration) (former time.Duration, err error) {
	if err := a.gate.Require(actor, "channel.slowmode"); err != nil {
		return 0, err
	}
	needs := guilds.ViewChannel | guilds.ManageChannels
	switch {
	case interval > maxSlowmode:
		return 0, app.Errorf("That is too long. " + SlowmodeLimit)
	case actor.InThread():
		needs = threadNeeds
	case channelOf(actor).Type == discordgo.ChannelTypeGuildNews:
		return 0, app.Errorf("Discord has no slowmode in announcement channels. To stop messages here, use `/lock`.")
	}
	if needs, err = checkBot(actor, needs); err != nil {
		return 0, err
	}
	slowmode := storage.TimedSlowmode{GuildID: actor.Server.ID, ChannelID: actor.Channel, Seconds: int64(interval / time.Second)}
	if length != 0 {
		slowmode.EndsAt = models.At(actor.Now.Add(length))
	}
	if err := a.applySlowmode(ctx, &slowmode, auditReason(actor, "/slowmode", "")); err != nil {
		return 0, actor.DiscordRefusal(err, needs)
	}
	a.announce(ctx, actor, post{
		title: "Slowmode changed", verb: "set the slowmode of", details: " to " + wording.Slowmode(interval) + phrase.Lasting(length, slowmode.EndsAt.Time()),
	})
	return seconds(slowmode.FormerSeconds), nil
}

func seconds(n int64) time.Duration { return time.Duration(n) * time.Second }

// applySlowmode stores a slowmode with what its end brings back, and then sets it.
func (a *Actions) applySlowmode(ctx context.Context, slowmode *storage.TimedSlowmode, reason string) error {
	unlock, err := a.changing.Lock(ctx, slowmode.ChannelID)
	if err != nil {
		return err
	}
	defer unlock()
	state, err := a.discord.ChannelState(ctx, slowmode.ChannelID)
	if err != nil {
		return err
	}
	stored := a.syncer.stored
	earlier, err := stored.Slowmode(ctx, slowmode.GuildID, slowmode.ChannelID)
	if err != nil {
		return err
	}
	slowmode.FormerSeconds = state.Slowmode
	if earlier != nil && earlier.Seconds == state.Slowmode {
		slowmode.FormerSeconds = earlier.FormerSeconds
	}
	if err := stored.PutSlowmode(ctx, *slowmode); err != nil {
		return err
	}
	err = a.discord.SetSlowmode(ctx, state, slowmode.Seconds, reason)
	if rest.Refused(err) {
		before := cmp.Or(earlier, &storage.TimedSlowmode{GuildID: slowmode.GuildID, ChannelID: slowmode.ChannelID})
		return cmp.Or(stored.PutSlowmode(ctx, *before), err)
	}
	return err
}

// EndSlowmode is the job that ends a timed slowmode, unless someone has set another in Discord.
func (a *Actions) EndSlowmode(ctx context.Context, job storage.Job) (again time.Time, err error) {
	unlock, err := a.changing.Lock(ctx, job.TargetID)
	if err != nil {
		return time.Time{}, err
	}
	defer unlock()
	slowmode, err := a.syncer.stored.Slowmode(ctx, job.GuildID, job.TargetID)
	if slowmode == nil || slowmode.EndsAt > models.At(a.gate.Now()) {
		return time.Time{}, err // replaced meanwhile, and so has this job been
	}
	state, err := a.discord.ChannelState(ctx, job.TargetID)
	stillSet := err == nil && state.Slowmode == slowmode.Seconds
	if stillSet {
		err = a.discord.SetSlowmode(ctx, state, slowmode.FormerSeconds, "The timed slowmode has ended")
	}
	if err != nil && !isGone(err) {
		return time.Time{}, err
	}
	slowmode.EndsAt = 0
	if err := a.syncer.stored.PutSlowmode(ctx, *slowmode); err != nil || !stillSet {
		return time.Time{}, err
	}
	a.log.Announce(ctx, job.GuildID, func(names wording.Names) wording.Embed {
		where := names.ChannelOrThread(state.Parent, state.ID)
		if _, isChannel := names.Guild.Channel(state.ID); isChannel {
			where = names.Channel(state.ID)
		}
		return wording.Embed{Title: "Slowmode changed", Lines: []string{
			"The timed slowmode in " + where + " has ended. It is " + wording.Slowmode(seconds(slowmode.FormerSeconds)) + " again.",
		}}
	})
	return time.Time{}, nil
}
