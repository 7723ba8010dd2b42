package gateway_test

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestEventsFillTheCache(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{})
	for range 400 { // for a frame of over 64 KiB
		f.discord.AddChannel(f.guild.ID, standin.Channel{Name: strings.Repeat("c", 100)})
	}
	f.start().until("the server", f.serving)

	mods := f.discord.AddRole(f.guild.ID, standin.Role{Name: "Mods", Permissions: standin.BanMembers})
	mod := f.discord.Join(f.guild.ID, "mod", mods)
	staff := f.discord.AddChannel(f.guild.ID, standin.Channel{Name: "staff"})
	f.discord.SetOverwrite(staff, standin.Overwrite{ID: mods, Deny: standin.AddReactions})
	f.discord.SetMemberRoles(f.guild.ID, f.discord.Bot(), f.guild.BotRole, mods)
	f.discord.TransferOwnership(f.guild.ID, mod)
	f.until("the new owner", func() bool { return f.cache.Guild(f.guild.ID).Owner == mod })

	g := f.cache.Guild(f.guild.ID)
	channel, _ := g.Channel(staff)
	got, want := g.PermissionsIn(channel, f.discord.Bot(), g.BotRoles), f.discord.Permissions(f.discord.Bot(), staff)
	if got != guilds.Permissions(want) || got.Has(guilds.AddReactions) || len(g.Channels) != 401 {
		t.Errorf("%d channels; the bot may %v, want %v", len(g.Channels), got, guilds.Permissions(want))
	}
	if got := f.discord.Identifies(); len(got) != 1 || got[0].Intents != standin.IntentGuilds|standin.IntentGuildModeration {
		t.Errorf("Identifies = %+v", got)
	}
	f.until("a heartbeat", func() bool { return f.Shards()[0].Latency > 0 })
}

func TestNewChecksItsOptions(t *testing.T) {
	t.Parallel()
	for want, opts := range map[string]gateway.Options{
		"shards.ids has 2, but with 2 shards": {IDs: []int{2}},
		"shards.ids has -1":                   {IDs: []int{-1}, Count: 4},
		"shards.ids has 1 twice":              {IDs: []int{1, 0, 1}},
		"shards.count is -1":                  {Count: -1},
	} {
		if err := newFixture(t, standin.Options{Shards: 2}).build(opts); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error = %v, want %q", err, want)
		}
	}
}

func TestARejectedToken(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{})
	f.discord.Inject(standin.Fault{Path: "/gateway/bot", Status: http.StatusUnauthorized, Times: 1})
	if err := f.build(gateway.Options{}); !errors.Is(err, gateway.ErrToken) {
		t.Errorf("New = %v", err)
	}
	f.discord.Inject(standin.Fault{Path: "/gateway", Status: http.StatusUnauthorized})
	if err := f.start().result(); !errors.Is(err, gateway.ErrToken) {
		t.Errorf("Run = %v", err)
	}
}

func TestShardsIdentifyInWaves(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{Shards: 8, MaxConcurrency: 2})
	if err := f.build(gateway.Options{IDs: []int{5, 0, 1, 2, 3, 4}}); err != nil {
		t.Fatal(err)
	}
	f.start()
	for _, want := range []int{2, 4} {
		f.until("a wave", func() bool { return len(f.discord.Connected()) >= want })
		if err := f.clock.BlockUntilContext(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		f.clock.Advance(5*time.Second - time.Millisecond)
		if err := f.clock.BlockUntilContext(t.Context(), 2); err != nil {
			t.Fatal(err)
		}
		if got := f.discord.Identifies(); len(got) != want || got[want-1].Shard%2 == got[want-2].Shard%2 {
			t.Fatalf("Identifies = %+v, want %d, one from each bucket in a wave", got, want)
		}
		f.clock.Advance(time.Millisecond)
	}
	f.until("every shard", func() bool { return slices.Equal(f.discord.Connected(), []int{0, 1, 2, 3, 4, 5}) })
	if f.Count() != 8 || f.discord.Identifies()[0].Shards != 8 {
		t.Errorf("Count = %d, Identifies = %+v", f.Count(), f.discord.Identifies())
	}
}

func TestRunEndsWithItsContext(t *testing.T) {
	t.Parallel()
	each(t, map[string]func(*fixture){
		"connected": func(f *fixture) { f.start().until("the server", f.serving) },
		"asking for the address": func(f *fixture) {
			held := f.discord.Inject(standin.Fault{Path: "/gateway", Hold: true})
			f.start().until("the request", func() bool { return held.Hits() > 0 })
		},
		"in a hung handshake": func(f *fixture) {
			f.discord.FailHandshakes(standin.HandshakeFault{Kind: standin.HangOnIdentify})
			f.start().until("an Identify", func() bool { return len(f.discord.Identifies()) > 0 })
		},
		"backing off": func(f *fixture) {
			f.discord.FailHandshakes(standin.HandshakeFault{Kind: standin.InvalidateOnIdentify})
			_ = f.start().clock.BlockUntilContext(f.t.Context(), 1)
		},
	}, func(t *testing.T, begin func(*fixture)) {
		f := newFixture(t, standin.Options{})
		begin(f)
		f.stop()
		if err := f.result(); err != nil || f.Shards()[0].Ready {
			t.Errorf("Run = %v, shards = %+v", err, f.Shards())
		}
		f.until("the socket to close", func() bool { return f.discord.Sockets() == 0 })
	})
}

func TestAnUntrustedCertificateGetsNoToken(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{})
	f.overTLS()
	f.start().advanceUntil("two attempts", func() bool { return f.Shards()[0].Reconnects >= 2 })
	if got := f.discord.Identifies(); len(got) > 0 {
		t.Errorf("Identifies = %+v", got)
	}
}

func TestOtherSessionsAreLeftAlone(t *testing.T) {
	t.Parallel()
	f := newFixture(t, standin.Options{})
	f.start().until("the server", f.serving)
	stock, _ := discordgo.New("Bot other")
	if discordgo.Logger != nil || stock.Dialer.NetDialContext != nil || stock.Client.Transport != nil {
		t.Error("discordgo's globals have changed")
	}
}
