// Package commands adds rankgate's own slash commands to a bot. Each module has
// a folder under internal.
package commands

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/access"
	"github.com/rankgate/rankgate/commands/internal/channel"
	"github.com/rankgate/rankgate/commands/internal/dashboard"
	"github.com/rankgate/rankgate/commands/internal/general"
	"github.com/rankgate/rankgate/commands/internal/moderation"
	"github.com/rankgate/rankgate/commands/internal/owner"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/overwrites"
)

// AddCore adds what a bot with commands of its own needs for admins to manage
// them: /config, /access, /help, /whoami, /ping and /owner.
func AddCore(b *bot.Bot) error {
	s := core.Of(b)
	return b.Add(coreModules(s, overwrites.New(s))...)
}

// AddAll adds what AddCore does, and also /report and the moderation and channel
// modules. Call one or the other.
func AddAll(b *bot.Bot) error {
	s := core.Of(b)
	keeper, desk := overwrites.New(s), sanction.New(s)
	return b.Add(append(coreModules(s, keeper), moderation.Reports(s), moderation.Module(s, desk), channel.Module(s, keeper, desk))...)
}

func coreModules(s *core.Services, keeper *overwrites.Keeper) []bot.Module {
	return []bot.Module{general.Module(s), dashboard.Module(s, keeper), access.Module(s), owner.Module(s)}
}
