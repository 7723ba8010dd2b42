package standin

import (
	"strings"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// listMembers needs the application to have been granted the members intent,
// whether or not it identified with it.
func (s *Server) listMembers(c *call, g *guild) (any, error) {
	if s.opts.PrivilegedIntents&IntentGuildMembers == 0 {
		return nil, errMissingAccess
	}
	after := snowflake.From(c.URL.Query().Get("after"))
	return memberPage(c, g, func(m Member) bool { return m.ID > after })
}

// searchMembers matches the start of a name, in any case. It needs no intent.
func searchMembers(c *call, g *guild) (any, error) {
	prefix := strings.ToLower(c.URL.Query().Get("query"))
	if prefix == "" {
		return nil, invalid("query is required")
	}
	return memberPage(c, g, func(m Member) bool { return strings.HasPrefix(strings.ToLower(m.Name), prefix) })
}

// memberPage returns the first members, by ID, that match.
func memberPage(c *call, g *guild, match func(Member) bool) (any, error) {
	limit, err := c.limit(1, 1000)
	if err != nil {
		return nil, err
	}
	page := []object{}
	for _, m := range sorted(g.members, value) {
		if len(page) < limit && match(m) {
			page = append(page, wireMember(nil, &m))
		}
	}
	return page, nil
}
