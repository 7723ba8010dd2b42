package gateway

import (
	"context"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"
)

const identifyInterval = 5 * time.Second

// pacer decides when a shard may identify. Discord allows one Identify per
// interval in each bucket of shards, and resets the token of a bot that goes
// over its allowance for the day.
type pacer struct {
	opts    Options
	buckets []chan time.Time // each holds its earliest next Identify, unless a shard has the turn

	mu        sync.Mutex
	allowance discordgo.SessionInformation
}

func newPacer(opts Options, allowance discordgo.SessionInformation) *pacer {
	p := &pacer{opts: opts, allowance: allowance}
	for range max(allowance.MaxConcurrency, 1) {
		bucket := make(chan time.Time, 1)
		bucket <- time.Time{}
		p.buckets = append(p.buckets, bucket)
	}
	return p
}

// turn waits until a shard may identify. The shard calls done once the gateway
// has answered or the connection has failed. Counting the interval from then
// keeps it whole at Discord's end, however slow the way there.
//
// A shard that is trying again first asks what is left of the allowance, which
// other processes spend too.
func (p *pacer) turn(ctx context.Context, shard int, again bool) (done func(identified bool), err error) {
	bucket := p.buckets[shard%len(p.buckets)]
	var next time.Time
	select {
	case next = <-bucket:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if err = sleep(ctx, p.opts.Clock, p.opts.Clock.Until(next)); err == nil {
		err = p.spend(ctx, again)
	}
	if err != nil {
		bucket <- next
		return nil, err
	}
	return func(identified bool) {
		if identified {
			next = p.opts.Clock.Now().Add(identifyInterval)
		}
		bucket <- next
	}, nil
}

// spend takes one Identify from the day's allowance, waiting for its reset if
// none is left.
func (p *pacer) spend(ctx context.Context, refresh bool) error {
	for ; ; refresh = true {
		if refresh {
			advice, err := p.opts.REST.GatewayBot(ctx)
			if err != nil {
				return err
			}
			p.mu.Lock()
			p.allowance = advice.SessionStartLimit
			p.mu.Unlock()
		}
		p.mu.Lock()
		had := p.allowance
		p.allowance.Remaining--
		p.mu.Unlock()
		if had.Remaining > 0 || had.Total == 0 { // a proxy may state no allowance
			return nil
		}
		wait := max(time.Duration(had.ResetAfter)*time.Millisecond, identifyInterval)
		p.opts.Log.Error("the bot has used all of today's gateway logins; waiting for Discord to allow more", "wait", wait)
		if err := sleep(ctx, p.opts.Clock, wait); err != nil {
			return err
		}
	}
}

func sleep(ctx context.Context, clock clockwork.Clock, d time.Duration) error {
	if d > 0 {
		timer := clock.NewTimer(d)
		defer timer.Stop()
		select {
		case <-timer.Chan():
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
