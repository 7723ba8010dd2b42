package standin

import (
	"cmp"
	"encoding/json"
	"strconv"
	"time"
)

const maxTimeout = 28 * 24 * time.Hour

// inGuild admits a request about a server where the bot holds need.
func (s *Server) inGuild(need Permissions, next func(*call, *guild) (any, error)) endpoint {
	return func(c *call) (any, error) {
		switch g := s.peek(c.id("guild")); {
		case !g.hasBot():
			return nil, errUnknownGuild
		case g.Unavailable:
			return nil, errOutage
		case !s.granted(g, s.bot, nil).Has(need):
			return nil, errMissingPermissions
		default:
			return next(c, g)
		}
	}
}

func (s *Server) getGuild(c *call, g *guild) (any, error) {
	data := wireGuild(g)
	if c.URL.Query().Get("with_counts") == "true" {
		data["approximate_member_count"] = len(g.members)
	}
	return data, nil
}

func (s *Server) listRoles(_ *call, g *guild) (any, error) { return g.roles, nil }

func (s *Server) listChannels(_ *call, g *guild) (any, error) {
	return each(without(g.channels, func(c *Channel) bool { return c.Type.isThread() || s.hidden(c) }), s.wireChannel), nil
}

func (s *Server) leaveGuild(_ *call, g *guild) (any, error) {
	s.removeBot(g)
	return nil, nil
}

func (s *Server) memberIn(c *call, g *guild) (*Member, error) {
	switch id := c.id("user"); {
	case s.users[id] == nil:
		return nil, errUnknownUser
	case g.members[id] == nil:
		return nil, errUnknownMember
	default:
		return g.members[id], nil
	}
}

// subordinate returns the member that a request names, if the bot outranks them.
func (s *Server) subordinate(c *call, g *guild) (*Member, error) {
	m, err := s.memberIn(c, g)
	if err == nil && !g.outranks(s.bot, m.ID) {
		return nil, errMissingPermissions
	}
	return m, err
}

func (s *Server) getMember(c *call, g *guild) (any, error) {
	m, err := s.memberIn(c, g)
	if err != nil {
		return nil, err
	}
	return wireMember(nil, m), nil
}

func (s *Server) timeOutMember(c *call, g *guild) (any, error) {
	var body map[string]json.RawMessage
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	raw, given := body["communication_disabled_until"]
	if !given || len(body) > 1 {
		return nil, invalid("the stand-in changes only a member's communication_disabled_until")
	}
	var until time.Time
	if err := decode(raw, &until); err != nil {
		return nil, err
	}
	if until.Sub(s.now()) > maxTimeout {
		return nil, invalid("the timeout ends more than 28 days from now")
	}
	m, err := s.subordinate(c, g)
	if err != nil {
		return nil, err
	}
	if s.granted(g, m.ID, nil).Has(Administrator) {
		return nil, errMissingPermissions
	}
	s.timeOut(g, m, until, s.byBot(c))
	return wireMember(nil, m), nil
}

func (s *Server) kickMember(c *call, g *guild) (any, error) {
	m, err := s.subordinate(c, g)
	if err != nil {
		return nil, err
	}
	s.kick(g, m, s.byBot(c))
	return nil, nil
}

func (s *Server) getBan(c *call, g *guild) (any, error) {
	b, banned := g.bans[c.id("user")]
	if !banned {
		return nil, errUnknownBan
	}
	return object{"user": s.users[b.User].User, "reason": b.Reason}, nil
}

func (s *Server) putBan(c *call, g *guild) (any, error) {
	const day = 24 * 60 * 60
	var body struct {
		Seconds int `json:"delete_message_seconds"`
		Days    int `json:"delete_message_days"`
	}
	body.Days, _ = strconv.Atoi(c.URL.Query().Get("delete_message_days"))
	if err := c.decode(&body); err != nil {
		return nil, err
	}
	seconds, id := cmp.Or(body.Seconds, body.Days*day), c.id("user")
	switch {
	case seconds < 0 || seconds > 7*day:
		return nil, invalid("delete_message_seconds is %d, not 0 to %d", seconds, 7*day)
	case s.users[id] == nil:
		return nil, errUnknownUser
	case g.members[id] != nil && !g.outranks(s.bot, id):
		return nil, errMissingPermissions
	}
	s.ban(g, Ban{User: id, By: s.bot, Reason: c.record.Reason, DeleteMessages: time.Duration(seconds) * time.Second})
	return nil, nil
}

func (s *Server) deleteBan(c *call, g *guild) (any, error) {
	if !s.unban(g, c.id("user"), s.byBot(c)) {
		return nil, errUnknownBan
	}
	return nil, nil
}
