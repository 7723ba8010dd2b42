package standin_test

import (
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/gorilla/websocket"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestWorldSendsEvents(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	f.connect(nil)
	expect := func(events string) {
		t.Helper()
		equal(t, f.received(), strings.Fields(events))
	}
	expect("READY GUILD_CREATE")

	role := f.AddRole(g, standin.Role{})
	f.SetRolePosition(g, role, 5)
	f.SetOverwrite(f.channel, standin.Overwrite{ID: role, Deny: standin.Speak})
	f.SetMemberRoles(g, f.Bot(), f.guild.BotRole, role)
	f.DeleteRole(g, role)
	expect("GUILD_ROLE_CREATE GUILD_ROLE_UPDATE CHANNEL_UPDATE GUILD_MEMBER_UPDATE GUILD_ROLE_DELETE CHANNEL_UPDATE")

	category := f.AddChannel(g, standin.Channel{Type: standin.Category})
	f.MoveChannel(f.channel, category)
	f.DeleteChannel(category)
	f.DeleteChannel(f.AddThread(f.channel, standin.Channel{}))
	expect("CHANNEL_CREATE CHANNEL_UPDATE CHANNEL_UPDATE CHANNEL_DELETE THREAD_CREATE THREAD_DELETE")

	f.AddThread(f.channel, standin.Channel{Archived: true})
	f.Post(f.channel, standin.Post{Author: f.Join(g, "unseen without the intents")})
	f.SetMemberRoles(g, f.member)
	expect("")

	f.Ban(g, f.member, f.guild.Owner, "spam")
	f.SetRolePermissions(g, f.guild.BotRole, standin.BotPermissions&^standin.ViewAuditLog)
	f.Unban(g, f.member, f.guild.Owner)
	expect("GUILD_BAN_ADD GUILD_AUDIT_LOG_ENTRY_CREATE GUILD_ROLE_UPDATE GUILD_BAN_REMOVE")

	f.StartOutage(g)
	f.AddRole(g, standin.Role{})
	f.EndOutage(g)
	f.RemoveBot(g)
	f.AddRole(g, standin.Role{})
	f.InviteBot(g)
	expect("GUILD_DELETE GUILD_CREATE GUILD_DELETE GUILD_CREATE")
}

func TestIdentifyIsRefused(t *testing.T) {
	for code, spoil := range map[int]func(*fixture){
		4004: func(f *fixture) { f.bot.Identify.Token = "Bot wrong" },
		4010: func(f *fixture) { f.bot.Identify.Shard = &[2]int{2, 2} },
		4013: func(f *fixture) { f.bot.Identify.Intents = 1 << 30 },
		4014: func(f *fixture) { f.bot.Identify.Intents = discordgo.IntentGuildMembers },
		4000: func(f *fixture) { f.FailHandshakes(standin.HandshakeFault{Kind: standin.CloseOnIdentify, Code: 4000}) },
		4011: func(f *fixture) {
			for range 2500 {
				f.AddGuild(standin.Guild{})
			}
		},
	} {
		f := setUp(t, standin.Options{})
		spoil(f)
		if err := f.bot.Open(); !websocket.IsCloseError(err, code) {
			t.Errorf("got %v, want close code %d", err, code)
		}
		equal(t, len(f.Identifies()), 1)
	}
}

func TestBadTokenIsUnauthorized(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.bot.Token = "Bot wrong"
	refusal, _ := errors.AsType[*discordgo.RESTError](errOf(f.bot.GatewayBot()))
	equal(t, refusal.Response.StatusCode, 401)
}

func TestDiscordgoResumesAfterOp7(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.bot.ShouldReconnectOnError = true
	f.connect(nil)
	f.received()
	f.RequestReconnect()
	f.AddRole(f.guild.ID, standin.Role{})
	equal(t, f.received(), []string{"GUILD_ROLE_CREATE", "RESUMED"})
	equal(t, []int{len(f.Identifies()), f.Resumes()}, []int{1, 1})
	ok(t, f.bot.Close())
}

// socket is a bare gateway client, for faults that would deadlock discordgo.
type socket struct {
	*websocket.Conn
	f *fixture
}

type payload struct {
	Op int
	T  string
	D  any
}

func (p payload) field(name string) any { return p.D.(map[string]any)[name] }

func (f *fixture) dial() socket {
	ws, res, err := new(websocket.Dialer).Dial(must(f.bot.Gateway()), nil)
	ok(f.t, err)
	ok(f.t, res.Body.Close())
	f.t.Cleanup(func() { _ = ws.Close() })
	ok(f.t, ws.SetReadDeadline(time.Now().Add(15*time.Second)))
	return socket{ws, f}
}

func (s socket) send(op int, data any) { ok(s.f.t, s.WriteJSON(map[string]any{"op": op, "d": data})) }

func (s socket) identify(shard, of int) {
	s.send(2, map[string]any{"token": s.f.Token(), "intents": 1, "shard": []int{shard, of}})
}

func (s socket) expect(op int) (p payload) {
	s.f.t.Helper()
	ok(s.f.t, s.ReadJSON(&p))
	equal(s.f.t, p.Op, op)
	return p
}

func (f *fixture) greeted() socket {
	s := f.dial()
	s.expect(10)
	return s
}

func TestShardsGetTheirOwnGuilds(t *testing.T) {
	f := setUp(t, standin.Options{Shards: 2, MaxConcurrency: 2, IdentifyInterval: time.Hour})
	guilds := []standin.Guild{f.guild, f.AddGuild(standin.Guild{})}
	advice := must(f.bot.GatewayBot())
	equal(t, []int{advice.Shards, advice.SessionStartLimit.MaxConcurrency}, []int{2, 2})
	for shard, g := range guilds {
		s := f.greeted()
		s.identify(shard, 2)
		equal(t, len(s.expect(0).field("guilds").([]any)), 1)
		equal(t, s.expect(0).field("id"), any(g.ID.String()))
	}
	equal(t, f.Connected(), []int{0, 1})

	tooSoon := f.greeted()
	tooSoon.identify(0, 2)
	tooSoon.expect(9)
	f.DropConnections(0)
	equal(t, f.Connected(), []int{1})
}

func TestWhichSessionsCanBeResumed(t *testing.T) {
	for name, c := range map[string]struct {
		end    func(socket)
		answer int
	}{
		"dropped":     {func(s socket) { s.f.DropConnections() }, 0},
		"closed 4000": {func(s socket) { s.f.CloseConnections(4000) }, 0},
		"closed 4009": {func(s socket) { s.f.CloseConnections(4009) }, 9},
		"invalidated": {func(s socket) { s.f.InvalidateSessions() }, 9},
		"left with 1000": {func(s socket) {
			ok(s.f.t, s.WriteMessage(websocket.CloseMessage, websocket.FormatCloseMessage(1000, "")))
		}, 9},
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t, standin.Options{})
			s := f.greeted()
			s.identify(0, 1)
			session := s.expect(0).field("session_id")
			c.end(s)
			ok(t, f.WaitFor(t.Context(), func() bool { return len(f.Connected()) == 0 }))
			s = f.greeted()
			s.send(6, map[string]any{"token": f.Token(), "session_id": session, "seq": 1})
			equal(t, s.expect(c.answer).T == "GUILD_CREATE", c.answer == 0)
		})
	}
}

func TestHandshakeFaults(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.FailHandshakes(standin.HandshakeFault{Kind: standin.ReconnectBeforeHello, Times: 1})
	f.dial().expect(7)
	for kind, op := range map[standin.Handshake]int{standin.ReconnectOnIdentify: 7, standin.AckOnIdentify: 11} {
		f.FailHandshakes(standin.HandshakeFault{Kind: kind, Times: 1})
		s := f.greeted()
		s.identify(0, 1)
		s.expect(op)
	}

	stop := f.FailHandshakes(standin.HandshakeFault{Kind: standin.InvalidateOnIdentify})
	s := f.greeted()
	for range 3 {
		s.identify(0, 1)
		s.expect(9)
	}
	stop()

	f.FailHandshakes(standin.HandshakeFault{Kind: standin.HangOnIdentify, Times: 1})
	s.identify(0, 1)
	ok(t, f.WaitFor(t.Context(), func() bool { return len(f.Identifies()) == 6 }))
	f.RequestReconnect()
	s.expect(7) // and no READY before it
}

func TestHeartbeats(t *testing.T) {
	f := setUp(t, standin.Options{})
	s := f.greeted()
	s.send(1, nil)
	s.expect(11)
	f.AcknowledgeHeartbeats(false)
	for range 120 {
		s.send(1, nil)
	}
	if _, data, err := s.ReadMessage(); !websocket.IsCloseError(err, 4008) {
		t.Fatalf("got %s and %v, want no answer until close code 4008", data, err)
	}
}

func TestEventsCountAsReadOnceTheirHandlersHaveReturned(t *testing.T) {
	f := setUp(t, standin.Options{})
	var handled atomic.Int32
	release := make(chan struct{})
	f.bot.AddHandler(func(*discordgo.Session, *discordgo.GuildRoleCreate) {
		<-release
		handled.Add(1)
	})
	f.connect(nil)

	f.AddRole(f.guild.ID, standin.Role{})
	equal(t, f.EventsRead(), false)
	f.AddRole(f.guild.ID, standin.Role{})
	close(release)
	ok(t, f.WaitFor(t.Context(), f.EventsRead))
	equal(t, handled.Load(), 2)
}
