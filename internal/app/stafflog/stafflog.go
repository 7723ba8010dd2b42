// Package stafflog posts to a server's log channel, where the staff read of cases and edits.
package stafflog

import (
	"context"
	"encoding/json"
	"log/slog"
	"sync/atomic"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// A Post words something for a log channel.
type Post func(wording.Names) wording.Embed

// Log posts to the log channels of all servers.
type Log struct {
	gate    *app.Gate
	discord *rest.Client
	queue   *jobs.Queue
	logger  *slog.Logger
	servers *guilds.Cache

	retries atomic.Int64 // numbers the posts in the queue, so that none replaces another
}

// New returns the bot's log.
func New(gate *app.Gate, servers *guilds.Cache, discord *rest.Client, queue *jobs.Queue, logger *slog.Logger) *Log {
	return &Log{gate: gate, servers: servers, discord: discord, queue: queue, logger: logger}
}

// Send posts to a server's log channel, and reports whether the post arrived. A log
// channel that is missing or closed is no error, since it must stop nothing else.
// After an error a later try may work.
func (l *Log) Send(ctx context.Context, guild permissions.ID, post Post) (arrived bool, retry error) {
	if l.servers.Guild(guild) == nil {
		return false, nil
	}
	// The channel's readers are unknown, so the post is worded for a member without roles.
	reader, err := l.gate.Actor(ctx, guild, permissions.Member{}, permissions.Place{})
	if err != nil {
		return false, err
	}
	channel := analysis.LogChannel(reader.Policy)
	if channel == 0 {
		return false, nil
	}
	names := wording.For(reader.Member, reader.Server, reader.Policy, reader.Catalog, reader.Now)
	names.MentionHidden = true

	if err = l.sendOnce(ctx, channel, post(names).Message()); err == nil {
		return true, nil
	}
	l.logger.Warn("cannot write to a log channel", "guild", guild, "channel", channel, "error", err)
	if rest.Final(err) {
		return false, nil
	}
	return false, err
}

// sendOnce leaves out a message that the running job has sent, and could not record.
func (l *Log) sendOnce(ctx context.Context, channel permissions.ID, message rest.Message) error {
	text, err := json.Marshal(message)
	if err != nil {
		return err
	}
	return jobs.Once(ctx, string(text), func() error {
		_, err := l.discord.Send(ctx, channel, message)
		return err
	})
}

// Announce is Send for what has no job to try again. If the first try fails the queue
// keeps trying, until the bot stops.
func (l *Log) Announce(ctx context.Context, guild permissions.ID, post Post) {
	try := func(ctx context.Context) error {
		_, err := l.Send(ctx, guild, post)
		return err
	}
	if try(ctx) != nil {
		l.queue.Add(jobs.Lane{Guild: guild, Kind: "log posts"}, permissions.ID(l.retries.Add(1)), try)
	}
}
