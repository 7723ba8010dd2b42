package standin

import (
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

func (s *Server) gatewayURL() string { return "ws://" + s.addr }

func (s *Server) getGateway(*call) (any, error) { return object{"url": s.gatewayURL()}, nil }

func (s *Server) getGatewayBot(*call) (any, error) {
	shards := s.opts.Shards
	if shards == 0 {
		shards = max(1, (len(s.guilds)+guildsPerShard-1)/guildsPerShard)
	}
	used := s.rates.identifies.add(s.now(), 24*time.Hour, 0)
	return object{"url": s.gatewayURL(), "shards": shards, "session_start_limit": object{
		"total":           dailyIdentifies,
		"remaining":       max(0, dailyIdentifies-used),
		"reset_after":     s.rates.identifies.end.Sub(s.now()).Milliseconds(),
		"max_concurrency": s.opts.MaxConcurrency,
	}}, nil
}

func (s *Server) getUser(c *call) (any, error) {
	id := c.id("user")
	if c.PathValue("user") == "@me" {
		id = s.bot
	}
	if s.users[id] == nil {
		return nil, errUnknownUser
	}
	return s.users[id].User, nil
}

// openDM succeeds even for closed DMs: Discord refuses only the message.
func (s *Server) openDM(c *call) (any, error) {
	var body struct {
		Recipient snowflake.ID `json:"recipient_id"`
	}
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	u := s.users[body.Recipient]
	if u == nil {
		return nil, errUnknownUser
	}
	return s.wireChannel(s.dm(u)), nil
}

// reachable says why the bot cannot write to the user, if it cannot.
func (u *user) reachable() error {
	for _, g := range u.joined {
		if g.hasBot() && g.members[u.ID] != nil {
			if u.dmsClosed || u.Bot {
				return errDMsClosed
			}
			return nil
		}
	}
	return errNoMutualGuild
}
