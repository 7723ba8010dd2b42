package channels

import (
	"context"
	"log/slog"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

// Actions locks, purges and slows channels and threads.
type Actions struct {
	gate    *app.Gate
	syncer  *Syncer
	discord *rest.Client
	log     *stafflog.Log
	logger  *slog.Logger

	changing keylock.Mutex[ID] // a thread's lock, or a slowmode
}

// NewActions returns the use cases that act on a channel.
func NewActions(gate *app.Gate, syncer *Syncer, discord *rest.Client, log *stafflog.Log, logger *slog.Logger) *Actions {
	return &Actions{gate: gate, syncer: syncer, discord: discord, log: log, logger: logger}
}

// channelOf returns the actor's channel, and for a thread its parent.
func channelOf(actor app.Actor) guilds.Channel {
	channel, _ := actor.Server.Channel(actor.Place.Channel)
	return channel
}

// checkBot refuses what the bot is not allowed where the actor is, and returns all
// that it takes. In a voice channel's chat, Discord also wants Connect.
func checkBot(actor app.Actor, needs guilds.Permissions) (guilds.Permissions, error) {
	if channelOf(actor).IsVoice() {
		needs |= guilds.Connect
	}
	if missing := needs &^ actor.BotPermissions; missing != 0 {
		return 0, app.Errorf("%s", wording.LacksInChannel(missing))
	}
	return needs, nil
}

// auditReason is what Discord's audit log gets, since it shows only the bot as
// the one who acted.
func auditReason(actor app.Actor, command, reason string) string {
	text := command + " by " + actor.Name
	if reason == "" {
		return text
	}
	return text + ": " + wording.Names{Guild: actor.Server}.Plain().Note(reason)
}

// post is what the log channel is told of an action: the actor, verb, the channel, details.
type post struct{ title, verb, details, reason string }

func (a *Actions) announce(ctx context.Context, actor app.Actor, p post) {
	var thread ID
	if actor.InThread() {
		thread = actor.Channel
	}
	a.log.Announce(ctx, actor.Server.ID, func(names wording.Names) wording.Embed {
		embed := wording.Embed{Title: p.title}
		embed.Say(phrase.User(actor.ID) + " " + p.verb + " " + names.ChannelOrThread(actor.Place.Channel, thread) + p.details + ".")
		embed.Say(wording.Reason(p.reason)...)
		return embed
	})
}
