package app

import (
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// Registry is a bot's commands. The router adds to it before the bot runs, and from
// then on it is only read.
type Registry struct {
	Catalog *permissions.Catalog // as the gate knows them
	Usage   map[permissions.Pattern]Usage
	Slash   []rest.Command // as Discord is told of them
	Menus   []rest.Command // the context menus, likewise
	Hosted  []rest.Command // those of an existing bot
}

// Usage describes a command to people.
type Usage struct {
	Description string
	Options     []*discordgo.ApplicationCommandOption
	Needs       guilds.Permissions // of the bot, in Discord
}

// NewRegistry returns a registry without commands.
func NewRegistry() *Registry {
	return &Registry{Catalog: &permissions.Catalog{}, Usage: map[permissions.Pattern]Usage{}}
}

// All returns the commands to register with Discord.
func (r *Registry) All() []rest.Command { return slices.Concat(r.Slash, r.Menus, r.Hosted) }

// Needs returns the Discord permissions that the commands need between them.
func (r *Registry) Needs() (needs guilds.Permissions) {
	for _, usage := range r.Usage {
		needs |= usage.Needs
	}
	return needs
}
