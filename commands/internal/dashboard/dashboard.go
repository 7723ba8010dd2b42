// Package dashboard holds /config and the screen of a channel's staff: a file for each screen,
// and the one way in which they all show the preview and the report of an edit.
//
// A screen is drawn from the policy and a small state of its own, which every control
// carries in its custom ID. So panels need no memory and outlive a restart.
package dashboard

import (
	"cmp"
	"strings"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Dashboard is the use cases that the screens call.
type Dashboard struct {
	inputs    ui.Inputs
	registry  *app.Registry
	usernames *app.Usernames
	editor    *rules.Editor
	inspector *rules.Inspector
	files     *transfer.Files
	remote    *remote.Access
}

// New returns a bot's dashboard.
func New(
	inputs ui.Inputs, registry *app.Registry, usernames *app.Usernames,
	editor *rules.Editor, inspector *rules.Inspector, files *transfer.Files, remote *remote.Access,
) *Dashboard {
	return &Dashboard{inputs, registry, usernames, editor, inspector, files, remote}
}

// Module returns the subcommands of /config.
func (d *Dashboard) Module() bot.Module {
	return bot.Module{Name: "config", Commands: []bot.Command{
		overview().command(d), ranks().command(d), roles().command(d), members().command(d),
		commands().command(d), overrides().command(d), channels().command(d), settings().command(d),
		audit().command(d), doctor().command(d), export().command(d), importing().command(d),
		keys().command(d), web().command(d),
	}}
}

// StaffCommands returns /channel appoint, /channel staff and /channel mode, for the channel module.
func (d *Dashboard) StaffCommands() []bot.Command {
	return []bot.Command{appointStaff().command(d), listStaff().command(d), chooseMode().command(d)}
}

// A screen is one subcommand of /config in use. Each embeds the request, and a state of its own.
type screen interface {
	state
	draw() (ui.Panel, error)
}

// subcommand declares a screen to Discord and to the router.
type subcommand[S screen] struct {
	description string
	options     []ui.Option
	needs       guilds.Permissions
	suggested   permissions.Rank // if not ui.Administrator

	// open returns the screen in its zero state, which is its start.
	open func(*request) S
	// typed handles the slash command. Without it, the screen simply opens.
	typed    func(S) error
	controls map[string]func(S) error
}

func (sub subcommand[S]) command(d *Dashboard) bot.Command {
	start := func(in *ui.Input) (*request, S) {
		r := &request{Input: in, Dashboard: d}
		s := sub.open(r)
		r.screen = s
		return r, s
	}
	handler := func(handle func(S) error) bot.Handler {
		return d.inputs.Handler(func(in *ui.Input) error {
			r, s := start(in)
			if err := r.readArgs(in.Args()); err != nil {
				return err
			}
			if handle == nil {
				return r.show()
			}
			return handle(s)
		})
	}
	common := func(handle func(*request) error) bot.Handler {
		return d.inputs.Handler(func(in *ui.Input) error {
			r, _ := start(in)
			return handle(r)
		})
	}

	controls := map[string]bot.Handler{
		"show": handler(nil), "go": common((*request).follow), "undo": common((*request).undo), "kept": common((*request).confirmKept),
	}
	for name, handle := range sub.controls {
		controls[name] = handler(handle)
	}
	return bot.Command{
		Path: path(sub.open(nil).command()), Description: sub.description, Options: sub.options,
		Run: bot.RequiresCommandPermission(handler(sub.typed)), Controls: controls, Complete: d.complete,
		Suggested: cmp.Or(sub.suggested, ui.Administrator), Needs: int64(sub.needs),
	}
}

// path is what is typed after the slash for a screen.
func path(command permissions.Pattern) string { return strings.ReplaceAll(string(command), ".", " ") }
