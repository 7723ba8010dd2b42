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
	sent, err := l.SendAbout(ctx, guild, Subject{}, post)
	return sent.To == LogChannel, err
}

// Subject is a member who must not read a post. The zero value is nobody.
type Subject struct {
	ID permissions.ID
	// EvenIfGone holds for someone who has left too, since they may come back.
	EvenIfGone bool
}

// Destination is where a post has arrived.
type Destination int

// The destinations.
const (
	Nowhere Destination = iota
	LogChannel
	OwnersDM // since its subject can read the log channel
	Withheld // since its subject can read both
)

// Sent is what became of a post.
type Sent struct {
	To               Destination
	Channel, Message permissions.ID
}

// SendAbout is Send for what a member must not read. If they can read the log channel,
// it goes by DM to the server's owner, without buttons, unless that is who they are.
func (l *Log) SendAbout(ctx context.Context, guild permissions.ID, subject Subject, post Post) (sent Sent, retry error) {
	if !l.servers.Has(guild) {
		return Sent{}, nil
	}
	reader, err := l.gate.Actor(ctx, guild, permissions.Member{}, permissions.Place{})
	if err != nil {
		return Sent{}, err
	}
	log, exists := reader.Server.Channel(analysis.LogChannel(reader.Policy))
	if !exists {
		return Sent{}, nil
	}
	embed := post(wording.ForLog(reader.Server, reader.Policy, reader.Catalog, reader.Now))
	switch {
	case subject.ID == 0 || !l.mayRead(ctx, reader.Server, log, subject):
		sent, err = l.sendOnce(ctx, Sent{To: LogChannel, Channel: log.ID}, embed)
	case subject.ID == reader.Server.Owner:
		return Sent{To: Withheld}, nil
	default:
		sent, err = l.sendToOwner(ctx, reader.Server, embed)
	}
	if err == nil {
		return sent, nil
	}
	l.logger.Warn("cannot write to a log channel", "guild", guild, "channel", log.ID, "error", err)
	if rest.Final(err) {
		return Sent{}, nil
	}
	return Sent{}, err
}

// mayRead also reports true if Discord does not say.
func (l *Log) mayRead(ctx context.Context, guild *guilds.Guild, log guilds.Channel, subject Subject) bool {
	member, err := l.discord.Member(ctx, guild.ID, subject.ID)
	switch gone := rest.NoSuchMember(err); {
	case gone && !subject.EvenIfGone:
		return false
	case err != nil && !gone:
		return true
	}
	return guild.PermissionsIn(log, subject.ID, member.Roles).Has(guilds.ViewChannel)
}

func (l *Log) sendToOwner(ctx context.Context, guild *guilds.Guild, embed wording.Embed) (Sent, error) {
	channel, err := l.discord.OpenDM(ctx, guild.Owner)
	if err != nil {
		return Sent{}, err
	}
	return l.sendOnce(ctx, Sent{To: OwnersDM, Channel: channel}, wording.ForOwner(embed, guild))
}

// sendOnce leaves out a message that the running job has sent, and could not record.
func (l *Log) sendOnce(ctx context.Context, to Sent, embed wording.Embed) (Sent, error) {
	message := embed.Message()
	text, err := json.Marshal(message)
	if err != nil {
		return Sent{}, err
	}
	err = jobs.Once(ctx, string(text), func() (err error) {
		to.Message, err = l.discord.Send(ctx, to.Channel, message)
		return err
	})
	return to, err
}

// Announce is Send for what has no job to try again. If the first try fails the queue
// keeps trying, until the bot stops.
func (l *Log) Announce(ctx context.Context, guild permissions.ID, post Post) {
	l.AnnounceAbout(ctx, guild, Subject{}, post)
}

// AnnounceAbout is to Announce what SendAbout is to Send.
func (l *Log) AnnounceAbout(ctx context.Context, guild permissions.ID, subject Subject, post Post) {
	try := func(ctx context.Context) error {
		_, err := l.SendAbout(ctx, guild, subject, post)
		return err
	}
	if try(ctx) != nil {
		l.queue.Add(jobs.Lane{Guild: guild, Kind: "log posts"}, permissions.ID(l.retries.Add(1)), try)
	}
}
