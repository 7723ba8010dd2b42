// Package commands adds rankgate's own slash commands to a bot. Each module has
// a folder under internal, and only reads input, calls a use case and shows its result.
package commands

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/access"
	"github.com/rankgate/rankgate/commands/internal/channel"
	"github.com/rankgate/rankgate/commands/internal/dashboard"
	"github.com/rankgate/rankgate/commands/internal/general"
	"github.com/rankgate/rankgate/commands/internal/moderation"
	"github.com/rankgate/rankgate/commands/internal/owner"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/web"
	"github.com/rankgate/rankgate/internal/wiring"
)

// AddConfig adds only what admins need to manage a bot's commands: /config and /access, and
// the HTTP API and the web panel if the settings turn them on.
// Call one of AddConfig, AddCore and AddAll.
func AddConfig(b *bot.Bot) error {
	parts := wiring.Of(b)
	inputs := ui.NewInputs(parts.Gate, parts.Logger)
	if err := b.Add(newDashboard(inputs, parts).Module(), access.Module(inputs, parts.Catalog, parts.Inspector)); err != nil {
		return err
	}
	parts.AddService(web.New(parts.Remote, parts.Editor, parts.Inspector, parts.Cases, parts.Usernames, parts.Logger).Start)
	return nil
}

// AddCore adds what AddConfig does, and also /help, /whoami, /ping and /owner.
func AddCore(b *bot.Bot) error {
	if err := AddConfig(b); err != nil {
		return err
	}
	parts := wiring.Of(b)
	inputs := ui.NewInputs(parts.Gate, parts.Logger)
	return b.Add(
		general.Module(inputs, parts.Registry, parts.Inspector, parts.Cases, parts.Connection),
		owner.Module(parts.Operator),
	)
}

// AddAll adds what AddCore does, and also /report and the moderation and channel
// modules.
func AddAll(b *bot.Bot) error {
	if err := AddCore(b); err != nil {
		return err
	}
	parts := wiring.Of(b)
	inputs := ui.NewInputs(parts.Gate, parts.Logger)
	channels := channel.Module(inputs, parts.Channels, parts.Sanctions)
	channels.Commands = append(channels.Commands, newDashboard(inputs, parts).StaffCommands()...)
	return b.Add(moderation.Reports(inputs, parts.Cases), moderation.Module(inputs, parts.Sanctions, parts.Cases, parts.Channels), channels)
}

func newDashboard(inputs ui.Inputs, parts *wiring.Parts) *dashboard.Dashboard {
	return dashboard.New(inputs, parts.Registry, parts.Usernames, parts.Editor, parts.Inspector, parts.Files, parts.Remote)
}
