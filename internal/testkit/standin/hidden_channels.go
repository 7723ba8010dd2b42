package standin

import "slices"

const (
	hiddenName = "___hidden___"
	hiddenFlag = 1 << 17
)

// hidden reports whether Discord keeps a channel's details from the bot. A
// category is visible if the bot can view it or any of its channels. Threads
// are never disguised.
func (s *Server) hidden(c *Channel) bool {
	g := s.guilds[c.Guild]
	viewable := func(c *Channel) bool { return s.granted(g, s.bot, c).Has(ViewChannel) }
	if s.opts.NoHiddenChannels || c.Type.isThread() || viewable(c) {
		return false
	}
	return c.Type != Category || !slices.ContainsFunc(g.channels, func(child *Channel) bool {
		return child.Parent == c.ID && viewable(child)
	})
}

// gatewayChannel is a channel as events show it. Of a hidden one, only the ID,
// type, position and parent are real.
func (s *Server) gatewayChannel(c *Channel) channelJSON {
	if !s.hidden(c) {
		return s.wireChannel(c)
	}
	return channelJSON{Flags: hiddenFlag, Channel: Channel{
		ID: c.ID, Guild: c.Guild, Type: c.Type, Position: c.Position, Parent: c.Parent,
		Name: hiddenName, Overwrites: []Overwrite{{ID: c.Guild, Deny: ViewChannel}},
	}}
}

// announceChannel sends a channel's event, and an update of its category if
// that is hidden or revealed along with it.
func (s *Server) announceChannel(event string, c *Channel) {
	g, data := s.guilds[c.Guild], s.gatewayChannel(c)
	g.hidden[c.ID] = data.Flags&hiddenFlag != 0
	s.emit(g, IntentGuilds, event, data)
	s.announceVisibility(s.channels[c.Parent])
}

// announceVisibility sends an update of each channel that has been hidden or
// revealed since it was last announced. It skips nil.
func (s *Server) announceVisibility(channels ...*Channel) {
	for _, c := range channels {
		if c != nil && s.hidden(c) != s.guilds[c.Guild].hidden[c.ID] {
			s.announceChannel("CHANNEL_UPDATE", c)
		}
	}
}
