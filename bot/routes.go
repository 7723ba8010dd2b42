package bot

import (
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// route is a command with what the gate knows of it.
type route struct {
	Command
	gate permissions.Command
}

// routes finds a command by what was typed, or by the name in a custom ID.
type routes struct {
	registry *app.Registry
	byPath   map[string]*route
	byName   map[permissions.Pattern]*route
	menus    map[menuKey]menuRoute
}

type menuKey struct {
	kind discordgo.ApplicationCommandType
	name string
}

type menuRoute struct {
	*route
	handler Handler
}

func newRoutes(registry *app.Registry) *routes {
	return &routes{registry, map[string]*route{}, map[permissions.Pattern]*route{}, map[menuKey]menuRoute{}}
}

func (rs *routes) add(module string, command Command) error {
	words := strings.Fields(command.Path)
	command.Path = strings.Join(words, " ")
	if err := rs.validate(module, command, words); err != nil {
		return err
	}
	name := strings.Join(words, ".")
	if words[0] != module {
		name = module + "." + name
	}
	r := &route{command, permissions.Command{
		Name: permissions.Pattern(name), Path: command.Path, Suggested: command.Suggested,
		OwnerOnly: command.OwnerOnly, InDMs: command.InDMs, Open: command.Run.open, Exempt: command.Exempt,
	}}
	if err := rs.registry.Catalog.Add(r.gate); err != nil {
		return err
	}
	rs.byPath[command.Path], rs.byName[r.gate.Name] = r, r
	rs.registry.Usage[r.gate.Name] = app.Usage{Description: command.Description, Options: command.Options, Needs: guilds.Permissions(command.Needs)}
	rs.describe(command, words)
	for _, menu := range command.Menus {
		rs.menus[menuKey{menu.Type, menu.Name}] = menuRoute{r, menu.Run}
		registered := rest.Command{ApplicationCommand: &discordgo.ApplicationCommand{Name: menu.Name, Type: menu.Type}, DM: command.InDMs}
		if command.OwnerOnly {
			registered.DefaultMemberPermissions = new(int64)
		}
		rs.registry.Menus = append(rs.registry.Menus, registered)
	}
	return nil
}

// describe grafts a command onto the tree that is registered with Discord.
func (rs *routes) describe(command Command, words []string) {
	i := slices.IndexFunc(rs.registry.Slash, func(c rest.Command) bool { return c.Name == words[0] })
	if i < 0 {
		i = len(rs.registry.Slash)
		rs.registry.Slash = append(rs.registry.Slash, rest.Command{ApplicationCommand: &discordgo.ApplicationCommand{
			Name: words[0], Description: "The " + words[0] + " commands", DefaultMemberPermissions: new(int64),
		}})
	}
	top := &rs.registry.Slash[i]
	top.DM = top.DM || command.InDMs
	if !command.OwnerOnly {
		top.DefaultMemberPermissions = nil // the gate decides; only the owners' commands are hidden
	}

	description, options := &top.Description, &top.Options
	for depth, word := range words[1:] {
		j := slices.IndexFunc(*options, func(o *discordgo.ApplicationCommandOption) bool { return o.Name == word })
		if j < 0 {
			kind := discordgo.ApplicationCommandOptionSubCommandGroup
			if depth == len(words)-2 {
				kind = discordgo.ApplicationCommandOptionSubCommand
			}
			j = len(*options)
			*options = append(*options, &discordgo.ApplicationCommandOption{Type: kind, Name: word, Description: "The " + word + " commands"})
		}
		description, options = &(*options)[j].Description, &(*options)[j].Options
	}
	*description, *options = command.Description, command.Options
}

// CustomID returns the custom ID for a button, select or modal that one of a
// command's Controls handles. The arguments come back from Context.Args, even
// after a restart, but like all input they may be forged. They must hold no
// slash, and Discord allows 100 characters in all.
func CustomID(command permissions.Pattern, control string, args ...string) string {
	return wording.CustomID(command, control, args...)
}

// find picks the route and the handler for an interaction. The handler is nil
// if this bot has no such command or control.
func (rs *routes) find(c *Context) (*route, Handler) {
	switch data := c.interaction.Data.(type) {
	case discordgo.ApplicationCommandInteractionData:
		if data.CommandType > discordgo.ChatApplicationCommand {
			menu := rs.menus[menuKey{data.CommandType, data.Name}]
			return menu.route, menu.handler
		}
		path, options := data.Name, data.Options
		for len(options) == 1 && options[0].Type <= discordgo.ApplicationCommandOptionSubCommandGroup {
			path, options = path+" "+options[0].Name, options[0].Options
		}
		c.options = options
		r := rs.byPath[path]
		switch {
		case r == nil:
			return nil, nil
		case c.reply.isAutocomplete():
			return r, r.complete
		}
		return r, r.Run.handler
	case discordgo.MessageComponentInteractionData:
		return rs.findControl(c, data.CustomID)
	case discordgo.ModalSubmitInteractionData:
		return rs.findControl(c, data.CustomID)
	}
	return nil, nil
}

func (rs *routes) findControl(c *Context, customID string) (*route, Handler) {
	parts := strings.Split(customID, "/")
	r := rs.byName[permissions.Pattern(parts[0])]
	if r == nil || len(parts) < 2 {
		return nil, nil
	}
	c.args = parts[2:]
	return r, r.Controls[parts[1]]
}

func (r *route) complete(c *Context) error {
	var choices []*discordgo.ApplicationCommandOptionChoice
	for _, option := range c.options {
		if option.Focused && r.Complete != nil {
			choices = r.Complete(c, option.Name, c.String(option.Name))
		}
	}
	return c.reply.suggest(c, choices[:min(len(choices), maxOptions)])
}
