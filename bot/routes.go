package bot

import (
	"fmt"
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
	menus    map[commandKey]menuRoute
}

// commandKey is a slash command's whole path, or a context menu's name.
type commandKey struct {
	kind discordgo.ApplicationCommandType
	name string
}

// keyOf returns what was run, and with which options.
func keyOf(data discordgo.ApplicationCommandInteractionData) (commandKey, []*discordgo.ApplicationCommandInteractionDataOption) {
	key, options := commandKey{max(data.CommandType, discordgo.ChatApplicationCommand), data.Name}, data.Options
	for len(options) == 1 && options[0].Type <= discordgo.ApplicationCommandOptionSubCommandGroup {
		key.name, options = key.name+" "+options[0].Name, options[0].Options
	}
	return key, options
}

type menuRoute struct {
	*route
	handler Handler
}

func newRoutes(registry *app.Registry) *routes {
	return &routes{registry, map[string]*route{}, map[permissions.Pattern]*route{}, map[commandKey]menuRoute{}}
}

func (rs *routes) add(module string, command Command) error {
	words := strings.Fields(command.Path)
	command.Path = strings.Join(words, " ")
	if err := rs.validate(module, command, words); err != nil {
		return err
	}
	if err := rs.registry.CheckNotExternal(module, words[0]); err != nil {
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
	if command.Run.handler == nil {
		r.gate.Label = menuLabel(commandKey{command.Menus[0].Type, command.Menus[0].Name})
	}
	if err := rs.registry.Catalog.Add(r.gate); err != nil {
		return err
	}
	rs.byPath[command.Path], rs.byName[r.gate.Name] = r, r
	rs.registry.Usage[r.gate.Name] = app.Usage{Description: command.Description, Options: command.Options, Needs: guilds.Permissions(command.Needs)}
	if command.Run.handler != nil {
		rs.describe(command, words)
	}
	for _, menu := range command.Menus {
		rs.menus[commandKey{menu.Type, menu.Name}] = menuRoute{r, menu.Run}
		rs.describeMenu(command, menu)
	}
	return nil
}

func (rs *routes) addPermission(module string, p Permission) error {
	if module == "" || len(strings.Fields(p.Name)) != 1 || strings.Contains(module+p.Name, ".") || !isDescription(p.Description) {
		return fmt.Errorf("it needs a module, a name of one word without dots, and a description of 1 to %d characters", maxDescription)
	}
	gate := permissions.Command{Name: permissions.Pattern(module + "." + p.Name), Path: p.Name, Label: p.Name + " (permission)", Suggested: p.Suggested}
	if rs.byPath[p.Name] != nil {
		return fmt.Errorf("it clashes with /%s", p.Name)
	}
	if err := rs.registry.Catalog.Add(gate); err != nil {
		return err
	}
	rs.registry.Usage[gate.Name] = app.Usage{Description: p.Description}
	return nil
}

// has reports whether the bot registers a top-level command or a context menu itself.
func (rs *routes) has(key commandKey) bool {
	_, isMenu := rs.menus[key]
	return isMenu || key.kind == discordgo.ChatApplicationCommand && slices.ContainsFunc(rs.registry.Slash, func(c rest.Command) bool { return c.Name == key.name })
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
	if customID, isControl := c.customID(); isControl {
		return rs.findControl(c, customID)
	}
	data, _ := c.interaction.Data.(discordgo.ApplicationCommandInteractionData)
	key, options := keyOf(data)
	c.options = options
	switch r := rs.byPath[key.name]; {
	case key.kind != discordgo.ChatApplicationCommand:
		return rs.menus[key].route, rs.menus[key].handler
	case r == nil || r.Run.handler == nil:
		return nil, nil
	case c.reply.isAutocomplete():
		return r, r.complete
	default:
		return r, r.Run.handler
	}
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
