package channels

import (
	"context"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
)

const (
	// MaxAwaited is how many channels a reply waits on Discord for.
	MaxAwaited = 8
	// readTimeout is how long it waits for them to be read.
	readTimeout = 3 * time.Second
)

// Analyzer returns the actor's analyzer, with all that the bot remembers of the
// server's channels. It goes by the cache, and asks Discord nothing.
func (s *Syncer) Analyzer(ctx context.Context, actor app.Actor) (analysis.Analyzer, error) {
	analyzer := actor.Analyzer()
	records, err := s.records(ctx, actor.Server.ID)
	analyzer.Records, analyzer.Standing = records, s.gate.Standing
	return analyzer, err
}

// Refresh has an analyzer see some channels as Discord has them now, since the cache
// may lag behind the bot's own writes. One that cannot be read stays as it is cached.
func (s *Syncer) Refresh(ctx context.Context, analyzer *analysis.Analyzer, ids []ID) {
	ctx, cancel := context.WithTimeout(ctx, readTimeout)
	defer cancel()
	server := *analyzer.Server
	server.Channels = slices.Clone(server.Channels)
	for i, cached := range server.Channels {
		if cached.Hidden || !slices.Contains(ids, cached.ID) {
			continue
		}
		if fresh, err := s.read(ctx, server.ID, cached.ID); err == nil {
			server.Channels[i] = fresh.Channel
			analyzer.Records.Put(fresh)
		}
	}
	analyzer.Server = &server
}

// read waits for any sync of a channel, so that its overwrites and baselines belong together.
func (s *Syncer) read(ctx context.Context, guild, id ID) (overwrites.Channel, error) {
	unlock, err := s.syncing.Lock(ctx, id)
	if err != nil {
		return overwrites.Channel{}, err
	}
	defer unlock()
	channel, err := s.discord.Channel(ctx, id)
	if err != nil {
		return overwrites.Channel{}, err
	}
	records, err := s.records(ctx, guild, id)
	return records.Of(channel), err
}

// records reads what is remembered of some of a server's channels, or of all.
func (s *Syncer) records(ctx context.Context, guild ID, channels ...ID) (overwrites.Records, error) {
	stored, err := s.stored.Records(ctx, guild, channels...)
	return overwrites.Records{ChannelRecords: stored, Refused: s.drift.refused(guild)}, err
}
