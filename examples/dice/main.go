// Dice is a bot with one command of its own, /roll. Server admins decide who may
// run it, in /config. Start it with DISCORD_TOKEN set.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"strconv"
	"strings"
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
	if err := errors.Join(commands.AddCore(b), addDice(b)); err != nil {
		return err
	}
	return b.Run(ctx)
}

func addDice(b *bot.Bot) error {
	return b.Add(bot.Module{Name: "fun", Commands: []bot.Command{{
		Path: "roll", Description: "Roll a die", Suggested: 1,
		Options: []*discordgo.ApplicationCommandOption{{
			Type: discordgo.ApplicationCommandOptionInteger, Name: "sides", Description: "How many sides it has", Required: true,
		}},
		Run:      bot.RequiresCommandPermission(func(c *bot.Context) error { return roll(c, c.Int("sides")) }),
		Controls: map[string]bot.Handler{"again": rollAgain},
	}}})
}

func roll(c *bot.Context, sides int64) error {
	if sides < 2 {
		return bot.Errorf("A die needs at least 2 sides.")
	}
	again := discordgo.Button{Label: "Again", CustomID: bot.CustomID("fun.roll", "again", fmt.Sprint(sides))}
	return c.Reply(bot.Message{
		Content:    fmt.Sprintf("You rolled %d, at rank %d.", 1+rand.Int64N(sides), c.Decision().Rank),
		Components: []discordgo.MessageComponent{discordgo.ActionsRow{Components: []discordgo.MessageComponent{again}}},
		Public:     true,
	})
}

// rollAgain checks its argument like any input, since it comes back from the client.
func rollAgain(c *bot.Context) error {
	sides, _ := strconv.ParseInt(strings.Join(c.Args(), ""), 10, 64)
	return roll(c, sides)
}
