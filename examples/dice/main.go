// Dice is a bot with one command of its own, /roll. Server admins decide who may
// run it, in /config. Start it with DISCORD_TOKEN set.
package main

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"syscall"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	cfg, err := config.Load("")
	if err != nil {
		return err
	}
	b, err := bot.New(ctx, cfg, cfg.Log.Logger(os.Stderr))
	if err != nil {
		return err
	}
	defer b.Close()

	if err := commands.AddCore(b); err != nil {
		return err
	}
	if err := b.Add(bot.Module{Name: "fun", Commands: []bot.Command{{
		Path: "roll", Description: "Roll a die", Suggested: 1,
		Options: []*discordgo.ApplicationCommandOption{{
			Type: discordgo.ApplicationCommandOptionInteger, Name: "sides", Description: "How many sides it has", Required: true,
		}},
		Run: bot.RequiresCommandPermission(roll),
	}}}); err != nil {
		return err
	}
	return b.Run(ctx)
}

func roll(c *bot.Context) error {
	sides := c.Int("sides")
	if sides < 2 {
		return bot.Errorf("A die needs at least 2 sides.")
	}
	text := fmt.Sprintf("You rolled %d, at rank %d.", 1+rand.Int64N(sides), c.Decision().Rank)
	return c.Reply(bot.Message{Content: text})
}
