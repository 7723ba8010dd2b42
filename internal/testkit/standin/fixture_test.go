package standin_test

import (
	"errors"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/gorilla/websocket"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
)

// fixture is one server with one channel and one plain member, and a stock
// discordgo session as the bot.
type fixture struct {
	*standin.Server
	t               testing.TB
	guild           standin.Guild
	channel, member snowflake.ID
	bot             *discordgo.Session
	incoming        chan *discordgo.Interaction

	mu     sync.Mutex
	events []*discordgo.Event
}

func setUp(t testing.TB, opts standin.Options) *fixture {
	f := &fixture{Server: standintest.New(t, opts), t: t, incoming: make(chan *discordgo.Interaction, 64)}
	f.guild = f.AddGuild(standin.Guild{Name: "Gophers"})
	f.channel = f.AddChannel(f.guild.ID, standin.Channel{Name: "general"})
	f.member = f.Join(f.guild.ID, "member")
	f.bot = f.session()
	return f
}

// session needs no Close, which sleeps a second: it ends with the stand-in.
func (f *fixture) session() *discordgo.Session {
	s := must(discordgo.New("Bot " + f.Token()))
	s.Client, s.Dialer = f.Client(), &websocket.Dialer{}
	s.Identify.Intents = discordgo.IntentGuilds | discordgo.IntentGuildModeration
	s.ShouldReconnectOnError, s.ShouldRetryOnRateLimit, s.MaxRestRetries = false, false, 0
	s.SyncEvents, s.StateEnabled, s.LogLevel = true, false, -1
	return s
}

var testCommands = []*discordgo.ApplicationCommand{
	{Name: "ping", Description: "d"},
	{Name: "config", Description: "d", DMPermission: new(false), Options: []*discordgo.ApplicationCommandOption{
		{Type: 1, Name: "set", Description: "d", Options: []*discordgo.ApplicationCommandOption{
			{Type: 3, Name: "rank", Description: "d", Required: true, Autocomplete: true, MaxLength: 5},
			{Type: 4, Name: "count", Description: "d", MinValue: new(1.0), MaxValue: 10},
			{Type: 5, Name: "silent", Description: "d"},
			{Type: 6, Name: "user", Description: "d"},
			{Type: 7, Name: "channel", Description: "d", ChannelTypes: []discordgo.ChannelType{0}},
			{Type: 9, Name: "subject", Description: "d"},
			{Type: 11, Name: "file", Description: "d"},
			{Type: 3, Name: "effect", Description: "d", Choices: []*discordgo.ApplicationCommandOptionChoice{{Name: "Allow", Value: "allow"}}},
		}},
	}},
}

// connect registers testCommands and opens the gateway. Interactions go to
// handle, or without one to f.incoming.
func (f *fixture) connect(handle func(*discordgo.Interaction)) {
	f.bot.AddHandler(func(_ *discordgo.Session, e *discordgo.Event) {
		i, isInteraction := e.Struct.(*discordgo.InteractionCreate)
		f.mu.Lock()
		f.events = append(f.events, e)
		f.mu.Unlock()
		if isInteraction && handle != nil {
			go handle(i.Interaction)
		} else if isInteraction {
			f.incoming <- i.Interaction
		}
	})
	must(f.bot.ApplicationCommandBulkOverwrite(f.Bot().String(), "", testCommands))
	ok(f.t, f.bot.Open())
	ok(f.t, f.WaitReady(f.t.Context()))
	f.awaitHeartbeat()
}

// awaitHeartbeat waits until the bot has sent its first. If that meets a connection
// that has ended, discordgo closes the next one too.
func (f *fixture) awaitHeartbeat() {
	sent := func() bool {
		f.bot.RLock()
		defer f.bot.RUnlock()
		return f.bot.DataReady
	}
	for poll, timeout := time.Tick(time.Millisecond), time.After(time.Minute); !sent(); {
		select {
		case <-poll:
		case <-timeout:
			f.t.Fatal("the bot sent no heartbeat")
		}
	}
}

// start runs a command, and returns it as the user and as the bot see it.
func (f *fixture) start(a standin.Actor, command string, args standin.Args) (*standin.Pending, *discordgo.Interaction) {
	return must(a.Start(f.t.Context(), command, args)), <-f.incoming
}

func (f *fixture) ping() (*standin.Pending, *discordgo.Interaction) {
	return f.start(f.As(f.member, f.channel), "ping", nil)
}

// takeEvents returns the events since it was last called. An interaction, which
// arrives after them, marks their end.
func (f *fixture) takeEvents() []*discordgo.Event {
	f.start(f.InDM(f.member), "ping", nil)
	f.mu.Lock()
	defer f.mu.Unlock()
	events := f.events[:len(f.events)-1]
	f.events = nil
	return events
}

// received takes the events, and returns their names.
func (f *fixture) received() (names []string) {
	for _, e := range f.takeEvents() {
		names = append(names, e.Type)
	}
	return names
}

// payloads takes the events, and returns the data of those with a name.
func (f *fixture) payloads(name string) (data []any) {
	for _, e := range f.takeEvents() {
		if e.Type == name {
			data = append(data, e.Struct)
		}
	}
	return data
}

func (f *fixture) respond(i *discordgo.Interaction, kind int, data *discordgo.InteractionResponseData) error {
	return f.session().InteractionRespond(i, &discordgo.InteractionResponse{Type: discordgo.InteractionResponseType(kind), Data: data})
}

// refused checks an error's code, and that it was kept as a violation only if
// the request was malformed.
func (f *fixture) refused(err error, code int) {
	f.t.Helper()
	rest, isREST := errors.AsType[*discordgo.RESTError](err)
	if !isREST || rest.Message == nil || rest.Message.Code != code {
		f.t.Fatalf("got %v, want Discord's error %d", err, code)
	}
	violations, _ := f.Forgive()
	if want := slices.Contains([]int{50035, 50006, 40060, 50016, 40005, 20001}, code); want != (len(violations) == 1) {
		f.t.Fatalf("error %d left the violations %v", code, violations)
	}
}

func text(content string) *discordgo.InteractionResponseData {
	return &discordgo.InteractionResponseData{Content: content}
}

func row(components ...discordgo.MessageComponent) discordgo.MessageComponent {
	return discordgo.ActionsRow{Components: components}
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func errOf[T any](_ T, err error) error { return err }

func ok(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
}
