package standin

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gorilla/websocket"
)

// Intents is a set of gateway intents.
type Intents int

// The intents that the stand-in acts on.
const (
	IntentGuilds          Intents = 1 << 0
	IntentGuildMembers    Intents = 1 << 1 // privileged
	IntentGuildModeration Intents = 1 << 2
	IntentGuildPresences  Intents = 1 << 8 // privileged
	IntentGuildMessages   Intents = 1 << 9
	IntentDirectMessages  Intents = 1 << 12
	IntentMessageContent  Intents = 1 << 15 // privileged

	privilegedIntents         = IntentGuildMembers | IntentGuildPresences | IntentMessageContent
	knownIntents      Intents = 1<<17 - 1 | 3<<20 | 3<<24
)

// Identify is one attempt to start a session, accepted or not.
type Identify struct {
	Time          time.Time // real time
	Shard, Shards int
	Intents       Intents
}

type session struct {
	Identify
	id      string
	conn    *conn // nil while it waits to be resumed
	held    bool  // interactions join its backlog without waiting for a connection
	seq     int
	backlog [][]byte // its latest events; the last has number seq
}

// serves reports whether the session's shard has a guild, or the DMs if g is nil.
func (ses *session) serves(g *guild) bool {
	if g == nil {
		return ses.Shard == 0
	}
	return g.ID.Shard(ses.Shards) == ses.Shard
}

// Identifies returns every Identify so far.
func (s *Server) Identifies() []Identify {
	defer s.read()()
	return slices.Clone(s.gateway.identifies)
}

// Resumes returns how many times a session has been resumed.
func (s *Server) Resumes() int {
	defer s.read()()
	return s.gateway.resumes
}

// Connected returns the shard of each session that has a connection, in order.
func (s *Server) Connected() []int {
	defer s.read()()
	shards, _ := s.gateway.connected()
	return shards
}

func (gw *gateway) connected() (shards []int, of int) {
	for _, ses := range gw.sessions {
		if ses.conn != nil {
			shards, of = append(shards, ses.Shard), ses.Shards
		}
	}
	slices.Sort(shards)
	return shards, of
}

func (gw *gateway) complete() bool {
	shards, of := gw.connected()
	return of > 0 && len(slices.Compact(shards)) >= of
}

func (gw *gateway) forget(ses *session) {
	gw.sessions = slices.DeleteFunc(gw.sessions, func(other *session) bool { return other == ses })
}

func (s *Server) validToken(token string) bool {
	return strings.TrimPrefix(token, "Bot ") == s.opts.Token && !s.rates.tokenReset
}

func (s *Server) identify(c *conn, data []byte) {
	var body struct {
		Token   string  `json:"token"`
		Intents Intents `json:"intents"`
		Shard   *[2]int `json:"shard"`
	}
	if err := json.Unmarshal(data, &body); err != nil {
		s.reject(c, closeDecodeError, "an Identify is malformed")
		return
	}
	shard := valueOr(body.Shard, [2]int{0, 1})
	id := Identify{Time: time.Now(), Shard: shard[0], Shards: shard[1], Intents: body.Intents}
	s.gateway.identifies = append(s.gateway.identifies, id)
	if s.rates.identifies.add(s.now(), 24*time.Hour, 1) > dailyIdentifies && !s.opts.Unlimited {
		s.rates.tokenReset = true
	}
	switch {
	case !s.validToken(body.Token):
		c.close(closeBadToken)
	case id.Shard < 0 || id.Shard >= id.Shards:
		c.close(closeInvalidShard)
	case id.Intents&^knownIntents != 0:
		c.close(closeInvalidIntents)
	case id.Intents&privilegedIntents&^s.opts.PrivilegedIntents != 0:
		c.close(closeDisallowedIntents)
	case s.gateway.sabotage(c, false):
	case s.tooSoon(id):
		c.send(opInvalidSession, false)
	default:
		s.open(c, id)
	}
}

func (s *Server) tooSoon(id Identify) bool {
	bucket := id.Shard % s.opts.MaxConcurrency
	if !s.opts.Unlimited && id.Time.Sub(s.rates.identifyAt[bucket]) < s.opts.IdentifyInterval {
		return true
	}
	s.rates.identifyAt[bucket] = id.Time
	return false
}

func (s *Server) open(c *conn, id Identify) {
	ses := &session{Identify: id, id: rand.Text(), conn: c}
	guilds := slices.DeleteFunc(sorted(s.guilds, func(g *guild) *guild { return g }), func(g *guild) bool {
		return !g.hasBot() || !ses.serves(g)
	})
	if len(guilds) > guildsPerShard {
		c.close(closeShardingRequired)
		return
	}
	c.session = ses
	s.gateway.sessions = append(slices.DeleteFunc(s.gateway.sessions, func(old *session) bool {
		return old.conn == nil && old.Shard == id.Shard
	}), ses)
	s.dispatch(ses, "READY", encode(object{
		"v":                  10,
		"user":               s.users[s.bot].User,
		"application":        object{"id": s.bot, "flags": 0},
		"session_id":         ses.id,
		"resume_gateway_url": s.gatewayURL(),
		"shard":              [2]int{id.Shard, id.Shards},
		"guilds":             each(guilds, func(g *guild) object { return object{"id": g.ID, "unavailable": true} }),
	}))
	if id.Intents&IntentGuilds != 0 {
		for _, g := range guilds {
			s.dispatch(ses, "GUILD_CREATE", encode(s.wireGuildCreate(g)()))
		}
	}
}

func (s *Server) resume(c *conn, data []byte) {
	var body struct {
		Token   string `json:"token"`
		Session string `json:"session_id"`
		Seq     int    `json:"seq"`
	}
	if err := json.Unmarshal(data, &body); err != nil {
		s.reject(c, closeDecodeError, "a Resume is malformed")
		return
	}
	var ses *session
	for _, known := range s.gateway.sessions {
		if known.id == body.Session {
			ses = known
		}
	}
	switch missed := value(ses).seq - body.Seq; {
	case !s.validToken(body.Token):
		c.close(closeBadToken)
	case s.gateway.sabotage(c, false):
	case ses == nil || missed > len(ses.backlog):
		c.send(opInvalidSession, false)
	case missed < 0:
		s.gateway.forget(ses)
		c.close(closeInvalidSequence)
	default:
		if ses.conn != nil {
			ses.conn.close(websocket.CloseNormalClosure)
		}
		ses.conn, ses.held, c.session = c, false, ses
		for _, event := range ses.backlog[len(ses.backlog)-missed:] {
			c.push(frame{websocket.TextMessage, event})
		}
		s.gateway.resumes++
		s.dispatch(ses, "RESUMED", []byte("{}"))
	}
}

// emit broadcasts an event, unless its guild lacks the bot or is unavailable.
func (s *Server) emit(g *guild, intent Intents, event string, data any) {
	if g == nil || g.hasBot() && !g.Unavailable {
		s.broadcast(g, intent, event, data)
	}
}

// broadcast sends an event of a guild, or of the DMs if g is nil, to each
// session that serves it and asked for the intent.
func (s *Server) broadcast(g *guild, intent Intents, event string, data any) {
	var encoded []byte
	for _, ses := range s.gateway.sessions {
		if ses.Intents&intent != intent || !ses.serves(g) {
			continue
		}
		if encoded == nil {
			if build, ok := data.(lazy); ok {
				data = build()
			}
			encoded = encode(data)
		}
		s.dispatch(ses, event, encoded)
	}
}

func (s *Server) dispatch(ses *session, event string, data []byte) {
	ses.seq++
	payload := fmt.Appendf(nil, `{"op":0,"s":%d,"t":%q,"d":%s}`, ses.seq, event, data)
	if !s.opts.NoHistory {
		ses.backlog = append(ses.backlog, payload)
	}
	if ses.conn != nil {
		ses.conn.push(frame{websocket.TextMessage, payload})
	}
}
