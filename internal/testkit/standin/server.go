package standin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"sync"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Options configures a Server. The zero value suits a test.
type Options struct {
	// Clock gives domain time: IDs, Date headers, message ages, timeouts and the
	// lifetime of tokens and attachments. Every duration below is real time, but
	// for the response window of an interaction made during HoldEvents.
	Clock clockwork.Clock

	Token             string  // the bot's token, without "Bot "; it has a default
	Team              bool    // a team owns the application, with Owner as its owner
	PrivilegedIntents Intents // those the application has been granted
	Shards            int     // advised by /gateway/bot; by default as few as will do
	MaxConcurrency    int     // Identifies that may run at once; by default 1

	HeartbeatInterval time.Duration // by default 41.25 s
	ResponseWindow    time.Duration // for an interaction's first response; by default 3 s
	Timeout           time.Duration // bounds every call that waits; by default 15 s

	IdentifyInterval  time.Duration // Discord's is 5 s; zero does not enforce it
	RequestsPerSecond int           // Discord's is 50; zero does not enforce it

	// NoHiddenChannels shows the bot every channel in full, over the gateway and
	// in a server's channel list, even those that it cannot view.
	NoHiddenChannels bool
	// Unlimited switches off the response window and every rate rule.
	Unlimited bool
	// NoHistory bounds memory under load. Requests, audit entries, the bot's
	// messages and events for resuming are not kept, and only the latest few
	// thousand interactions can be answered.
	NoHistory bool
}

func (o Options) withDefaults() Options {
	if o.Clock == nil {
		o.Clock = clockwork.NewRealClock()
	}
	o.Token = cmp.Or(o.Token, "stand-in.bot.token")
	o.MaxConcurrency = cmp.Or(o.MaxConcurrency, 1)
	o.HeartbeatInterval = cmp.Or(o.HeartbeatInterval, 41250*time.Millisecond)
	o.ResponseWindow = cmp.Or(o.ResponseWindow, 3*time.Second)
	o.Timeout = cmp.Or(o.Timeout, 15*time.Second)
	return o
}

// ErrClosed ends the calls that are waiting when the Server closes.
var ErrClosed = errors.New("the Discord stand-in is closed")

// Server is one Discord, with one bot application.
type Server struct {
	opts       Options
	addr       string
	bot, owner snowflake.ID
	http       *http.Server
	transport  *http.Transport
	life       context.Context
	stop       context.CancelFunc
	running    sync.WaitGroup

	mu      sync.Mutex // guards all below; unexported methods expect it held unless they say otherwise
	changed signal
	serial  snowflake.ID

	users    map[snowflake.ID]*user
	guilds   map[snowflake.ID]*guild
	channels map[snowflake.ID]*Channel
	history  map[snowflake.ID][]*Message // by channel, oldest first, without ephemeral ones
	messages map[snowflake.ID]*Message
	uploads  map[snowflake.ID]File
	commands map[snowflake.ID][]Command // by guild; zero holds the global ones

	endpointURL  string                  // takes interactions away from the gateway
	interactions map[string]*interaction // by token
	recent       []string                // their tokens, oldest first, under NoHistory

	gateway    gateway
	rates      rates
	faults     []*Injection
	requests   []Request
	violations []Violation
	pings      []Ping
}

// Start serves on a free loopback port until Close.
func Start(opts Options) (*Server, error) {
	listener, err := new(net.ListenConfig).Listen(context.Background(), "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("start the Discord stand-in: %w", err)
	}
	s := &Server{
		opts:         opts.withDefaults(),
		addr:         listener.Addr().String(),
		transport:    &http.Transport{MaxIdleConnsPerHost: 128},
		users:        map[snowflake.ID]*user{},
		guilds:       map[snowflake.ID]*guild{},
		channels:     map[snowflake.ID]*Channel{},
		history:      map[snowflake.ID][]*Message{},
		messages:     map[snowflake.ID]*Message{},
		uploads:      map[snowflake.ID]File{},
		commands:     map[snowflake.ID][]Command{},
		interactions: map[string]*interaction{},
		rates:        rates{identifyAt: map[int]time.Time{}, creations: map[snowflake.ID]window{}},
	}
	s.life, s.stop = context.WithCancel(context.Background())
	s.bot, s.owner = s.addUser("rankgate"), s.addUser("app-owner")
	s.users[s.bot].Bot = true
	s.http = &http.Server{Handler: s.routes(), ReadHeaderTimeout: time.Minute}
	s.running.Go(func() { _ = s.http.Serve(listener) })
	return s, nil
}

// Close drops every connection and ends every wait. Snapshots stay readable.
func (s *Server) Close() {
	s.mu.Lock()
	s.stop()
	s.mu.Unlock()
	_ = s.http.Close()
	s.DropConnections()
	s.transport.CloseIdleConnections()
	s.running.Wait()
}

// URL returns the origin to use in place of https://discord.com.
func (s *Server) URL() string { return "http://" + s.addr }

// Token returns the token that the bot must present, without "Bot ".
func (s *Server) Token() string { return s.opts.Token }

// Bot returns the ID of the bot's user, which is also its application's.
func (s *Server) Bot() snowflake.ID { return s.bot }

// Owner returns the user who owns the application, or its team.
func (s *Server) Owner() snowflake.ID { return s.owner }

// Client returns a client that sends every request to the stand-in, whatever
// its host. It points a plain discordgo Session here.
func (s *Server) Client() *http.Client { return &http.Client{Transport: redirect{s}} }

type redirect struct{ to *Server }

func (t redirect) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	r.URL.Scheme, r.URL.Host, r.Host = "http", t.to.addr, t.to.addr
	return t.to.transport.RoundTrip(r)
}

// read takes the lock and returns its release, as in: defer s.read()().
func (s *Server) read() (done func()) {
	s.mu.Lock()
	return s.mu.Unlock
}

// write is read for a change: its release also wakes whoever waits.
func (s *Server) write() (done func()) {
	s.mu.Lock()
	return func() {
		s.changed.fire()
		s.mu.Unlock()
	}
}

func (s *Server) now() time.Time { return s.opts.Clock.Now() }

func (s *Server) newID() snowflake.ID { return s.idAt(s.now()) }

func (s *Server) idAt(t time.Time) snowflake.ID {
	s.serial++
	return snowflake.At(t) + s.serial
}
