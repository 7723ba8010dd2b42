// Package gateway keeps a bot's shards connected to Discord.
//
// Each shard is a discordgo session under supervision. Left alone, discordgo
// answers a refusing gateway with Identifies until the token is reset,
// deadlocks when told to reconnect during the handshake, hides close codes,
// and forfeits its session whenever it hangs up. So its own reconnection is
// off, and it talks through a link that ends the connection before any of that
// can happen. The shard then decides whether to resume, identify or give up.
package gateway

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"
	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/internal/discord/rest"
)

// Options configures a Gateway. REST and OnEvent are required.
type Options struct {
	REST    *rest.Client
	Count   int              // shards in all processes; 0 means Discord's advice
	IDs     []int            // shards in this process; empty means all
	Intents discordgo.Intent // besides those that the bot needs itself
	Log     *slog.Logger     // nil discards
	Clock   clockwork.Clock  // paces Identifies and back-off; nil means real time

	// OnEvent receives each shard's events in order, on that shard's read
	// loop. It must not block.
	OnEvent func(shard int, e *discordgo.Event)
}

// Status describes one shard.
type Status struct {
	ID         int
	Ready      bool          // connected, and past READY or RESUMED
	Latency    time.Duration // of the last heartbeat; 0 before the first
	Reconnects int           // connections lost or failed
	Identifies int           // sessions asked for
}

// Gateway runs a set of shards.
type Gateway struct {
	opts             Options
	shards           []*shard
	handshakeTimeout time.Duration
	network          network
}

// New asks Discord how to shard and checks the options against the answer. It
// returns ErrToken if Discord rejects the token.
func New(ctx context.Context, opts Options) (*Gateway, error) {
	if opts.REST == nil || opts.OnEvent == nil {
		return nil, errors.New("a gateway needs a REST client and an event handler")
	}
	if opts.Count < 0 {
		return nil, fmt.Errorf("shards.count is %d: give a positive number, or leave it out to follow Discord's advice", opts.Count)
	}
	advice, err := opts.REST.GatewayBot(ctx)
	if err != nil {
		return nil, cmp.Or(fatal(err), fmt.Errorf("asking Discord for its gateway: %w", err))
	}
	opts.Count = cmp.Or(opts.Count, max(advice.Shards, 1))
	opts.Log = cmp.Or(opts.Log, slog.New(slog.DiscardHandler))
	opts.Clock = cmp.Or(opts.Clock, clockwork.NewRealClock())
	ids, err := shardIDs(opts.IDs, opts.Count)
	if err != nil {
		return nil, err
	}

	g := &Gateway{opts: opts, handshakeTimeout: 30 * time.Second, network: network{proxy: http.ProxyFromEnvironment}}
	if address, err := url.Parse(advice.URL); err == nil {
		if _, err := g.network.proxyFor(address); err != nil {
			return nil, err
		}
	}
	pacer := newPacer(opts, advice.SessionStartLimit)
	for _, id := range ids {
		g.shards = append(g.shards, &shard{gateway: g, id: id, pacer: pacer, log: opts.Log.With("shard", id)})
	}
	return g, nil
}

func shardIDs(wanted []int, count int) ([]int, error) {
	ids := slices.Sorted(slices.Values(wanted))
	for i, id := range ids {
		if id < 0 || id >= count {
			return nil, fmt.Errorf("shards.ids has %d, but with %d shards they run from 0 to %d: correct it or set shards.count", id, count, count-1)
		}
		if i > 0 && id == ids[i-1] {
			return nil, fmt.Errorf("shards.ids has %d twice: list each shard once", id)
		}
	}
	if len(ids) == 0 {
		for id := range count {
			ids = append(ids, id)
		}
	}
	return ids, nil
}

// Run keeps the shards connected until ctx ends, and then returns nil. If
// Discord refuses the bot for good, it stops every shard and returns an error
// that says what to do. Once it has returned, the sockets are closed and
// OnEvent is not called again, though discordgo's goroutines sleep for another
// second. A Gateway runs only once.
func (g *Gateway) Run(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	for _, s := range g.shards {
		group.Go(func() error { return s.run(ctx) })
	}
	return group.Wait()
}

// Count returns the number of shards in all processes together.
func (g *Gateway) Count() int { return g.opts.Count }

// Shards describes this process's shards, in order of ID.
func (g *Gateway) Shards() []Status {
	list := make([]Status, len(g.shards))
	for i, s := range g.shards {
		list[i] = s.status()
	}
	return list
}

// Replaying reports whether the event that OnEvent is handling for a shard may be
// one that waited for a connection, as do all between a Resume and RESUMED.
func (g *Gateway) Replaying(id int) bool {
	i, found := slices.BinarySearchFunc(g.shards, id, func(s *shard, id int) int { return s.id - id })
	return !found || !g.shards[i].status().Ready
}
