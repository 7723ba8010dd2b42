package bot

import (
	"context"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/rest"
)

const (
	// Any server may take up to maxPerGuild of the shared slots.
	sharedSlots = 1024
	maxPerGuild = 256
	// The reserved slots are for servers that run fewer than fewPerGuild.
	reservedSlots = 1024
	fewPerGuild   = 8

	// Some goroutines stay, since a new one must first grow its stack.
	standingWorkers = 64

	maxBusyReplies = 8192
	busyRepliers   = 16
	shutdownGrace  = time.Minute
)

// intake bounds the interactions in progress. Those beyond the bound are told
// that the bot is busy, and only when that falls behind too is there silence.
type intake struct {
	router     *router
	ctx        context.Context // outlives the signal to stop, so that handlers finish
	abort      context.CancelFunc
	work       chan func() // to a standing worker that is idle
	turnedAway chan busyReply
	done       sync.WaitGroup

	mu       sync.Mutex
	running  int
	perGuild map[string]int
}

// busyReply is owed to an interaction that was turned away.
type busyReply struct {
	to      rest.Interaction
	arrived time.Time
}

func startIntake(ctx context.Context, router *router) *intake {
	in := &intake{router: router, work: make(chan func()), turnedAway: make(chan busyReply, maxBusyReplies), perGuild: map[string]int{}}
	in.ctx, in.abort = context.WithCancel(context.WithoutCancel(ctx))
	for range standingWorkers {
		in.done.Go(func() {
			for serve := range in.work {
				serve()
			}
		})
	}
	for range busyRepliers {
		in.done.Go(in.replyBusy)
	}
	return in
}

// accept runs on a shard's read loop, and never blocks.
func (in *intake) accept(interaction connection.Arrival, host *hostSession) {
	if in.enter(interaction.GuildID) {
		in.run(func() {
			defer in.leave(interaction.GuildID)
			in.router.serve(in.ctx, interaction, host)
		})
		return
	}
	in.router.metrics.Busy.Inc()
	if interaction.Type != discordgo.InteractionApplicationCommandAutocomplete {
		select {
		case in.turnedAway <- busyReply{address(interaction.Interaction), interaction.At}:
			return
		default:
		}
	}
	in.router.metrics.Dropped.Inc()
}

// run starts serve at once: on a standing worker, or else on a new goroutine.
func (in *intake) run(serve func()) {
	select {
	case in.work <- serve:
	default:
		in.done.Go(serve)
	}
}

func (in *intake) enter(guild string) bool {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.perGuild[guild] >= allowance(in.running) {
		return false
	}
	in.running++
	in.perGuild[guild]++
	return true
}

// allowance returns how many interactions one server may run, given how many run
// in all. It is never zero, so no server is turned away for what others do, and the
// total stays within the slots plus one for each server.
func allowance(running int) int {
	switch {
	case running < sharedSlots:
		return maxPerGuild
	case running < sharedSlots+reservedSlots:
		return fewPerGuild
	}
	return 1
}

func (in *intake) leave(guild string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.running--
	if in.perGuild[guild]--; in.perGuild[guild] == 0 {
		delete(in.perGuild, guild)
	}
}

func (in *intake) replyBusy() {
	busy := rest.Message{Content: "The bot is busy right now, so it did nothing. Please try again in a moment."}
	for a := range in.turnedAway {
		ctx, cancel := context.WithDeadline(in.ctx, a.arrived.Add(answerWindow))
		if ctx.Err() != nil || in.router.discord.Reply(ctx, a.to, busy) != nil {
			in.router.metrics.Dropped.Inc()
		}
		cancel()
	}
}

// drain waits for the running handlers and listeners, and cancels those that outstay the
// grace. Nothing may be accepted afterwards.
func (in *intake) drain(listeners *listeners) {
	defer in.abort()
	close(in.work)
	close(in.turnedAway)
	finished := make(chan struct{})
	go func() {
		in.done.Wait()
		listeners.running.Wait()
		close(finished)
	}()
	select {
	case <-finished:
		return
	case <-time.After(shutdownGrace):
	}
	in.router.logger.Warn("cancelling commands that are still running", "after", shutdownGrace)
	in.abort()
	select {
	case <-finished:
	case <-time.After(answerWindow): // a handler may ignore its context
	}
}
