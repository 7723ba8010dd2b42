package bot

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/permissions"
)

// hostCommand is a subcommand, a plain command or a context menu of an existing bot.
type hostCommand struct {
	key     commandKey
	gate    permissions.Command
	usage   app.Usage
	handler func(*discordgo.Session, *discordgo.InteractionCreate)
}

// hostControl is the controls whose custom IDs have a start. Without a command they are open.
type hostControl struct {
	start   string
	command *hostCommand
	handler func(*discordgo.Session, *discordgo.InteractionCreate)
}

// hostRoutes finds an existing bot's handlers.
type hostRoutes struct {
	commands []*hostCommand
	controls []hostControl // the longest starts first
}

// addExisting reads an existing bot's commands, and adds them to the registry unless
// those of an earlier session are there. It adds all of them or none.
func (rs *routes) addExisting(existing []Existing, earlier *hostRoutes) (*hostRoutes, error) {
	if earlier != nil && len(existing) == 0 {
		return earlier, nil
	}
	host := &hostRoutes{}
	for _, e := range existing {
		if err := host.read(e, rs); err != nil {
			return nil, fmt.Errorf("module %q: %w", e.Module, err)
		}
	}
	slices.SortStableFunc(host.controls, func(a, b hostControl) int { return len(b.start) - len(a.start) })
	if earlier != nil {
		if !slices.EqualFunc(host.commands, earlier.commands, func(a, b *hostCommand) bool { return a.key == b.key && a.gate == b.gate }) {
			return nil, errors.New("its commands differ from the first session's: give every session the same, or those after the first none")
		}
		return host, nil
	}
	return host, rs.register(host, existing)
}

func (rs *routes) register(host *hostRoutes, existing []Existing) error {
	var trial permissions.Catalog
	all := rs.registry.Catalog.Commands(permissions.Everything)
	for _, command := range host.commands {
		all = append(all, command.gate)
	}
	for _, command := range all {
		if err := trial.Add(command); err != nil {
			return err
		}
	}
	var definitions []rest.Command
	for _, e := range existing {
		for _, command := range e.Commands {
			verbatim, err := json.Marshal(command)
			if err != nil {
				return fmt.Errorf("command %q: %w", command.Name, err)
			}
			definitions = append(definitions, rest.Command{ApplicationCommand: &discordgo.ApplicationCommand{Name: command.Name, GuildID: command.GuildID}, Verbatim: verbatim})
		}
	}
	*rs.registry.Catalog, rs.registry.Hosted = trial, definitions
	for _, command := range host.commands {
		rs.registry.Usage[command.gate.Name] = command.usage
	}
	return nil
}

func (h *hostRoutes) read(e Existing, own *routes) error {
	switch {
	case e.Module == "" || strings.Contains(e.Module, "."):
		return errors.New("it needs a Module: one lowercase word, under which admins find its commands")
	case e.Handler == nil:
		return errors.New("it has no Handler")
	case slices.Contains(e.Commands, nil):
		return errors.New("one of its Commands is nil")
	}
	var added []*hostCommand
	for i, definition := range e.Commands {
		key := keyOfDefinition(definition)
		switch {
		case strings.TrimSpace(key.name) == "":
			return errors.New("one of its Commands has no Name")
		case own.has(key):
			return fmt.Errorf("%q is one of rankgate's own commands too: rename yours, or add fewer, as commands.AddConfig does", key.name)
		case slices.ContainsFunc(e.Commands[:i], func(other *discordgo.ApplicationCommand) bool {
			return keyOfDefinition(other) == key && other.GuildID == definition.GuildID
		}):
			return fmt.Errorf("%q is there twice", key.name)
		}
		for _, command := range leaves(key, definition.Description, definition.Options) {
			if slices.Contains(added, h.find(command.key)) {
				continue // it is registered in several servers
			}
			command.handler, command.gate = e.Handler, nameOf(e.Module, command.key)
			if err := h.add(command); err != nil {
				return err
			}
			added = append(added, command)
		}
	}
	return cmp.Or(openInDMs(e, added), h.readControls(e))
}

func keyOfDefinition(definition *discordgo.ApplicationCommand) commandKey {
	return commandKey{max(definition.Type, discordgo.ChatApplicationCommand), definition.Name}
}

func (h *hostRoutes) add(command *hostCommand) error {
	for _, other := range h.commands {
		if other.key == command.key {
			return fmt.Errorf("%q is in another module too", command.key.name)
		}
		if other.gate.Name == command.gate.Name {
			return fmt.Errorf("%q and %q would both be %s in rules: put one in another Module", other.key.name, command.key.name, command.gate.Name)
		}
	}
	h.commands = append(h.commands, command)
	return nil
}

// leaves returns what can be run of a command or group.
func leaves(key commandKey, description string, options []*discordgo.ApplicationCommandOption) (found []*hostCommand) {
	for _, option := range options {
		if option != nil && option.Type <= discordgo.ApplicationCommandOptionSubCommandGroup {
			found = append(found, leaves(commandKey{key.kind, key.name + " " + option.Name}, option.Description, option.Options)...)
		}
	}
	if found != nil {
		return found
	}
	return []*hostCommand{{key: key, usage: app.Usage{Description: cmp.Or(description, "In the Apps menu"), Options: slices.Clone(options)}}}
}

func openInDMs(e Existing, commands []*hostCommand) error {
	for _, name := range e.InDMs {
		name, found := strings.TrimPrefix(name, "/"), false
		for _, command := range commands {
			isSlash := command.key.kind == discordgo.ChatApplicationCommand
			if command.key.name == name || isSlash && strings.HasPrefix(command.key.name, name+" ") {
				command.gate.InDMs, found = true, true
			}
		}
		if !found {
			return fmt.Errorf("InDMs lists %q, which is not among its Commands", name)
		}
	}
	return nil
}

func (h *hostRoutes) readControls(e Existing) error {
	for _, start := range e.OpenControls {
		h.controls = append(h.controls, hostControl{start: start, handler: e.Handler})
	}
	for _, start := range slices.Sorted(maps.Keys(e.Controls)) {
		command, err := h.named(strings.TrimPrefix(e.Controls[start], "/"))
		if err != nil {
			return fmt.Errorf("the controls %q belong to %w", start, err)
		}
		h.controls = append(h.controls, hostControl{start, command, e.Handler})
	}
	for _, control := range h.controls {
		if slices.ContainsFunc(h.controls, func(other hostControl) bool { return other.start == control.start && other.command != control.command }) {
			return fmt.Errorf("the controls %q are both gated and open, or belong to two commands", control.start)
		}
	}
	return nil
}

// named finds the one command with a name in Discord, or in rules.
func (h *hostRoutes) named(name string) (*hostCommand, error) {
	found := slices.DeleteFunc(slices.Clone(h.commands), func(c *hostCommand) bool { return c.key.name != name && string(c.gate.Name) != name })
	switch len(found) {
	case 0:
		return nil, fmt.Errorf("%q, which is none of its commands: name a whole subcommand, or a context menu", name)
	case 1:
		return found[0], nil
	}
	return nil, fmt.Errorf("%q, which several commands are called: write %s or %s", name, found[0].gate.Name, found[1].gate.Name)
}

func (h *hostRoutes) find(key commandKey) *hostCommand {
	if i := slices.IndexFunc(h.commands, func(c *hostCommand) bool { return c.key == key }); i >= 0 {
		return h.commands[i]
	}
	return nil
}
