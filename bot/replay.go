package bot

import (
	"log/slog"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/connection"
	"github.com/rankgate/rankgate/internal/discord/rest"
)

// looksOld reports whether Discord may have given up on an interaction. Its member
// has then seen it fail, and may have tried again.
func looksOld(in connection.Arrival) bool { return in.Replayed || in.Age >= deferAfter }

// stillLive asks Discord whether an interaction can be answered, by deferring it.
// Only Discord's answer, and no clock, decides that one is dropped.
func (r *router) stillLive(c *Context, in connection.Arrival) bool {
	err := c.reply.hold(c)
	if err == nil {
		in.WasLive()
		return true
	}
	level := slog.LevelInfo
	if !rest.HasCode(err, discordgo.ErrCodeUnknownInteraction, discordgo.ErrCodeInteractionHasAlreadyBeenAcknowledged) {
		level = slog.LevelWarn
		// The deferral may have arrived, and would leave the member waiting.
		r.logUndelivered(c, c.reply.tell(c, notice("That did not work",
			"The bot's connection to Discord was interrupted, so it did nothing. Please try again.", "")))
	}
	r.logDropped(c, level, slog.Any("error", err))
	return false
}

// logDropped reads the user from the interaction, which has not reached the gate.
func (r *router) logDropped(c *Context, level slog.Level, attrs ...slog.Attr) {
	user, _ := caller(c.interaction)
	which := []slog.Attr{slog.Any("guild", c.guild), slog.Any("user", user), slog.String("interaction", c.interaction.ID)}
	r.logger.LogAttrs(c, level, "dropped an interaction that arrived late", append(which, attrs...)...)
}
