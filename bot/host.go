package bot

import (
	"encoding/json"
	"errors"
	"log/slog"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/jobs"
)

var errUnknownControl = errors.New("the control belongs to no command")

// hostSession is the session of an existing bot that an interaction came in on.
type hostSession struct {
	session *discordgo.Session
	routes  *hostRoutes
}

// route returns the command or control of an existing bot that an interaction is for. Its
// handler is nil if there is none.
func (h *hostRoutes) route(c *Context) hostControl {
	if data, ok := c.interaction.Data.(discordgo.ApplicationCommandInteractionData); ok {
		key, _ := keyOf(data)
		if command := h.find(key); command != nil {
			return hostControl{command: command, handler: command.handler}
		}
		return hostControl{}
	}
	for _, control := range h.controls {
		if customID, isControl := c.customID(); isControl && strings.HasPrefix(customID, control.start) {
			return control
		}
	}
	return hostControl{}
}

// serveHost takes an interaction through the gate to an existing bot's handler. It
// answers only to refuse, so nothing here may defer.
func (r *router) serveHost(c *Context, in connection.Arrival, host *hostSession) error {
	route := host.routes.route(c)
	customID, isControl := c.customID()
	switch {
	case route.handler == nil && isControl:
		r.logger.Warn("refused a control that belongs to no command: list it in Controls or OpenControls of bot.Existing", "custom_id", customID)
		return errUnknownControl
	case route.handler == nil:
		return errNoSuchRoute
	case in.Replayed && in.Age > answerWindow:
		// Asking Discord would take a deferral. Its member has seen it fail, and may have tried again.
		r.logDropped(c, slog.LevelInfo)
		return nil
	case route.command != nil:
		if err := r.admit(c, route.command.gate, in.Raw); err != nil {
			return err
		}
	}
	event := &discordgo.InteractionCreate{Interaction: c.interaction}
	if _, isForm := c.interaction.Data.(discordgo.ModalSubmitInteractionData); isForm {
		event = &discordgo.InteractionCreate{}
		_ = json.Unmarshal(in.Raw, event) // as discordgo would have given it, whole or not
	}
	// The handler is the host's: it holds none of the gate's slots, and nothing waits for it.
	go func() {
		if err := jobs.Safely(func() error { route.handler(host.session, event); return nil }); err != nil {
			r.metrics.Failures.Inc()
			r.logger.Error("an existing bot's handler failed", "guild", c.guild, "error", err)
		}
	}()
	return nil
}
