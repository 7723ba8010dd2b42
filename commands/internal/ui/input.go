package ui

import (
	"log/slog"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Input is a command or a click in a server, with its caller as the use cases take them.
type Input struct {
	*bot.Context
	Actor app.Actor
	Names wording.Names // for the caller's eyes
}

// Inputs makes an Input of each interaction.
type Inputs struct {
	gate   *app.Gate
	logger *slog.Logger
}

// NewInputs returns Inputs whose actors come from a gate.
func NewInputs(gate *app.Gate, logger *slog.Logger) Inputs { return Inputs{gate, logger} }

// Read returns an interaction as an Input. If the server or its policy is not to be
// had, the error refuses the interaction as unavailable.
func (i Inputs) Read(c *bot.Context) (*Input, error) {
	request := c.Request()
	actor, err := i.gate.Actor(c, c.Guild(), request.Member, request.Place)
	if err != nil {
		i.logger.Warn("a command needs a server's rules, which are unavailable", "guild", c.Guild(), "error", err)
		return nil, &app.Denial{Request: request, Decision: permissions.Decision{Code: permissions.CodeUnavailable}}
	}
	actor.Name = c.Interaction().Member.User.Username
	actor.Channel = c.Channel()
	actor.BotPermissions = guilds.Permissions(c.Interaction().AppPermissions)
	return &Input{c, actor, actor.Names()}, nil
}

// Handler makes a bot.Handler of one that takes an Input.
func (i Inputs) Handler(handle func(*Input) error) bot.Handler {
	return func(c *bot.Context) error {
		in, err := i.Read(c)
		if err != nil {
			return err
		}
		return handle(in)
	}
}

// Gated is Handler for a command's Run.
func (i Inputs) Gated(handle func(*Input) error) bot.Gated {
	return bot.RequiresCommandPermission(i.Handler(handle))
}

// Show replies with an embed.
func (in *Input) Show(embed wording.Embed) error { return PanelOf(embed).Show(in.Context) }

// Resolved returns what Discord sent along about the users, members and
// channels that were chosen.
func (in *Input) Resolved() discordgo.MessageComponentInteractionDataResolved {
	switch data := in.Interaction().Data.(type) {
	case discordgo.MessageComponentInteractionData:
		return data.Resolved
	case discordgo.ApplicationCommandInteractionData:
		if r := data.Resolved; r != nil {
			return discordgo.MessageComponentInteractionDataResolved{Users: r.Users, Members: r.Members, Roles: r.Roles, Channels: r.Channels}
		}
	}
	return discordgo.MessageComponentInteractionDataResolved{}
}

// IsBot reports whether a chosen user is a bot.
func (in *Input) IsBot(id permissions.ID) bool {
	user := in.Resolved().Users[id.String()]
	return user != nil && user.Bot
}

// OutOfThread returns a chosen channel or category, and for a thread its parent.
func (in *Input) OutOfThread(id permissions.ID) permissions.ID {
	if chosen := in.Resolved().Channels[id.String()]; chosen != nil && chosen.IsThread() {
		return snowflake.From(chosen.ParentID)
	}
	return id
}
