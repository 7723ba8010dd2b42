package standin_test

import (
	"errors"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestResumeReplaysHeldInteractions(t *testing.T) {
	start := time.Date(2026, time.March, 1, 0, 0, 0, 0, time.UTC)
	clock := clockwork.NewFakeClockAt(start)
	f := setUp(t, standin.Options{Clock: clock})
	dropped := make(chan struct{}, 2)
	f.bot.AddHandler(func(*discordgo.Session, *discordgo.Disconnect) { dropped <- struct{}{} })
	f.connect(nil)
	f.received()

	release := f.HoldEvents()
	equal(t, f.Connected(), nil)
	member := f.As(f.member, f.channel)
	stale := must(member.Start(t.Context(), "ping", nil))
	clock.Advance(time.Minute)
	fresh := must(member.Start(t.Context(), "ping", nil))
	clock.Advance(2 * time.Second)
	equal(t, errors.Is(errOf(stale.Wait(t.Context())), standin.ErrNoResponse), true)
	equal(t, len(f.incoming), 0)

	release()
	<-dropped
	ok(t, f.bot.Open())
	first, second := <-f.incoming, <-f.incoming
	equal(t, f.Resumes(), 1)
	equal(t, snowflake.From(first.ID).Time(), start)
	f.refused(f.respond(first, 4, text("too late")), 10062)
	ok(t, f.respond(second, 4, text("in time")))
	equal(t, must(fresh.Wait(t.Context())).Text(), "in time")
}

func TestWaitForAHeldInteractionEndsOnTheClock(t *testing.T) {
	clock := clockwork.NewFakeClock()
	f := setUp(t, standin.Options{Clock: clock, ResponseWindow: time.Hour})
	f.connect(nil)
	f.HoldEvents()
	result := make(chan error, 1)
	go func() { result <- errOf(f.As(f.member, f.channel).Run(t.Context(), "ping", nil)) }()
	ok(t, clock.BlockUntilContext(t.Context(), 1))
	clock.Advance(time.Hour)
	equal(t, errors.Is(<-result, standin.ErrNoResponse), true)
}
