package app

import (
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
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

	externalModules []string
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

// AddExternal adds commands that another program enforces. They are never registered with Discord.
func (r *Registry) AddExternal(names []string) error {
	for _, name := range names {
		command := permissions.Command{Name: permissions.Pattern(name), Label: name}
		if err := r.Catalog.Add(command); err != nil {
			return fmt.Errorf("external.commands: %w", err)
		}
		r.Usage[command.Name] = Usage{Description: "A command of another bot"}
		r.externalModules = append(r.externalModules, string(analysis.ModuleOf(command.Name)))
	}
	return nil
}

// CheckNotExternal refuses the names of a module or a command that an external module has
// too, since an admin who typed one could not know which is meant.
func (r *Registry) CheckNotExternal(names ...string) error {
	for _, name := range names {
		if slices.Contains(r.externalModules, name) {
			return fmt.Errorf("external.commands has a module named %s, which is a name of the bot's own: choose another", name)
		}
	}
	return nil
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
