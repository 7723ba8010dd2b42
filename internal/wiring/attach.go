package wiring

import (
	"context"
	"encoding/json"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
)

// StartHosted is what Run does before it connects, for a bot whose sessions belong to a
// host. The background work goes on until stop is called.
func (p *Parts) StartHosted(ctx context.Context, s *discordgo.Session) (stop func(), err error) {
	identity, err := p.Connection.AdoptHost(ctx, s)
	if err != nil {
		return nil, err
	}
	if err := p.prepare(ctx, identity); err != nil {
		return nil, err
	}
	return p.startBackground(ctx, context.WithoutCancel(ctx))
}

// Follow hands one of the host's sessions to the same parts as Run does its own, until detach is called.
func (p *Parts) Follow(s *discordgo.Session, to Receiver) (detach func()) {
	followed := p.Connection.Follow(s, func(h *connection.HostSession, e *discordgo.Event) {
		if e.Type != interactionEvent {
			p.dispatch(h.Shard(), e)
			to.Event(e)
			return
		}
		// The host's listeners may be reading discordgo's copy. What fails to decode is
		// read from the raw event later.
		interaction := &discordgo.Interaction{}
		_ = json.Unmarshal(e.RawData, interaction)
		p.memberSeen(interaction)
		to.Interaction(p.Connection.Receive(interaction, e.RawData, h.Replaying()))
	})
	return func() { p.Connection.Detach(followed) }
}
