// Package dashboard holds /config: a file for each screen, and the one way in
// which they all preview, apply and undo edits.
//
// A screen is drawn from the policy and a small state, which every control
// carries in its custom ID. So panels need no memory and outlive a restart.
package dashboard

import (
	"maps"
	"strings"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/overwrites"
	"github.com/rankgate/rankgate/permissions"
)

// The names of the screens, under which they and their controls are gated.
const (
	overviewScreen  permissions.Pattern = "config.overview"
	ranksScreen                         = analysis.RanksScreen
	rolesScreen                         = analysis.RolesScreen
	membersScreen                       = analysis.MembersScreen
	commandsScreen                      = analysis.CommandsScreen
	overridesScreen                     = analysis.OverridesScreen
	channelsScreen                      = analysis.ChannelsScreen
	settingsScreen                      = analysis.SettingsScreen
	auditScreen     permissions.Pattern = "config.audit"
	doctorScreen    permissions.Pattern = "config.doctor"
	exportScreen    permissions.Pattern = "config.export"
	importScreen    permissions.Pattern = "config.import"
)

const suggestedRank = 5

type dashboard struct {
	*core.Services
	keeper *overwrites.Keeper
}

// screen is one subcommand of /config.
type screen struct {
	name        permissions.Pattern
	description string
	options     []ui.Option
	needs       guilds.Permissions

	draw func(*visit) (ui.Panel, error)
	// typed handles the slash command. Without it, the screen simply opens.
	typed    func(*visit) error
	controls controls
}

type controls map[string]func(*visit) error

// Module returns the subcommands of /config.
func Module(s *core.Services, keeper *overwrites.Keeper) bot.Module {
	d := &dashboard{s, keeper}
	module := bot.Module{Name: "config"}
	for _, screen := range []screen{
		overview(), ranks(), roles(), members(), commands(), overrides(), channels(), settings(),
		audit(), doctor(), export(), importing(),
	} {
		module.Commands = append(module.Commands, d.command(screen))
	}
	return module
}

func (d *dashboard) command(s screen) bot.Command {
	handle := func(step func(*visit) error) bot.Handler {
		return ui.InServer(d.Services, func(scene *ui.Scene) (err error) {
			v := &visit{Scene: scene, d: d, screen: s}
			if v.at, err = v.parseState(scene.Args()); err != nil {
				return err
			}
			return step(v)
		})
	}
	if s.typed == nil {
		s.typed = (*visit).show
	}
	all := controls{"show": (*visit).show, "go": (*visit).follow, "who": (*visit).pickSubject, "where": (*visit).pickScope, "undo": (*visit).undo}
	maps.Copy(all, s.controls)

	command := bot.Command{
		Path: path(s.name), Description: s.description, Options: s.options,
		Run: bot.RequiresCommandPermission(handle(s.typed)), Controls: map[string]bot.Handler{}, Complete: d.complete,
		Suggested: suggestedRank, Needs: int64(s.needs),
	}
	for name, step := range all {
		command.Controls[name] = handle(step)
	}
	return command
}

// path is what is typed after the slash for a screen.
func path(screen permissions.Pattern) string { return strings.ReplaceAll(string(screen), ".", " ") }

// actionOf is the audit log's word for a screen's edits.
func actionOf(screen permissions.Pattern) permissions.Action {
	return permissions.Action(strings.TrimPrefix(string(screen), "config."))
}
