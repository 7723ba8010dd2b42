// Package commands adds rankgate's own slash commands to a bot. Each module has
// a folder under internal.
package commands

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/general"
	"github.com/rankgate/rankgate/commands/internal/moderation"
	"github.com/rankgate/rankgate/commands/internal/owner"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/internal/core"
)

// AddAll adds every command.
func AddAll(b *bot.Bot) error {
	s := core.Of(b)
	desk := sanction.New(s)
	return b.Add(general.Module(s), moderation.Reports(s), moderation.Module(s, desk), owner.Module(s))
}
