package gateway

import (
	"context"
	"encoding/json"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/bwmarrin/discordgo"
)

const (
	maxFailedResumes = 3
	// releaseTimeout is how long discordgo gets to let go of a dead connection,
	// which takes it a second, before its session is given up as stuck.
	releaseTimeout = 10 * time.Second
)

// session is one gateway session, which may span several connections. A
// discordgo session never forgets its ID, so identifying takes a new one.
type session struct {
	shard         *shard
	discord       *discordgo.Session
	resumable     bool
	failedResumes int
	detour        bool          // the next connection avoids resumeAt
	closed        chan struct{} // discordgo has let go of the last connection

	mu       sync.Mutex // held while an event is delivered
	link     *link      // nil when muted
	resumeAt *url.URL   // as READY gave it, or nil
}

func (s *shard) newSession(ctx context.Context) *session {
	opts := s.gateway.opts
	d := opts.REST.Session()
	d.Client = &http.Client{Transport: contextTransport{ctx, d.Client.Transport}}
	d.Identify.Intents = discordgo.IntentGuilds | discordgo.IntentGuildModeration | opts.Intents
	d.ShardID, d.ShardCount = s.id, opts.Count
	d.SyncEvents = true
	d.ShouldReconnectOnError = false
	d.Compress = false // the link reads opcodes off the wire

	session := &session{shard: s, discord: d}
	d.AddHandler(session.deliver)
	return session
}

// open starts connecting through l. It does not wait, because Open has no
// deadline of its own; a failure ends l.
func (s *session) open(l *link) {
	s.mu.Lock()
	s.link = l
	address := s.resumeAt
	s.mu.Unlock()
	if s.detour {
		address = nil
	}
	s.discord.Dialer = l.dialer(address)

	closed := make(chan struct{})
	s.closed = closed
	go func() {
		defer close(closed)
		if err := s.discord.Open(); err != nil {
			l.end(err)
			return
		}
		<-l.released
	}()
}

func (s *session) deliver(_ *discordgo.Session, e *discordgo.Event) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.link == nil {
		return
	}
	if e.Type == "READY" {
		s.resumeAt = resumeAddress(e)
	}
	s.shard.gateway.opts.OnEvent(s.shard.id, e)
	if e.Type == "READY" || e.Type == "RESUMED" {
		s.link.markReady()
	}
}

// resumeAddress reads the field of READY that discordgo drops. It returns nil
// if that holds no address.
func resumeAddress(ready *discordgo.Event) *url.URL {
	var data struct {
		URL string `json:"resume_gateway_url"`
	}
	_ = json.Unmarshal(ready.RawData, &data) // a failure leaves it empty
	if address, err := url.Parse(data.URL); err == nil && address.Host != "" {
		return address
	}
	return nil
}

// mute waits for an event that is being delivered, and drops any later one.
func (s *session) mute() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.link = nil
}

// survives records how a connection went, and reports whether the next one
// can resume.
func (s *session) survives(out outcome) bool {
	switch {
	case out.ready:
		s.resumable, s.failedResumes = true, 0
	case out.resumed:
		s.failedResumes++
	}
	// Failures alternate between the two addresses, since either may be down.
	s.detour = !out.ready && !s.detour
	s.resumable = s.resumable && !endsSession(out.err) && s.failedResumes < maxFailedResumes
	return s.resumable
}

// released waits until discordgo can open another connection, and reports
// whether it got there.
func (s *session) released(ctx context.Context) bool {
	if s.closed == nil {
		return true
	}
	select {
	case <-s.closed:
		return true
	case <-ctx.Done():
	case <-time.After(releaseTimeout):
	}
	return false
}

// contextTransport lets ctx cancel the request for the gateway's address,
// which Open makes without one.
type contextTransport struct {
	ctx  context.Context
	next http.RoundTripper
}

func (t contextTransport) RoundTrip(req *http.Request) (*http.Response, error) {
	return t.next.RoundTrip(req.WithContext(t.ctx))
}
