package bot_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/config"
)

// exampleBot returns a bot with a database of its own, and the function that removes both.
func exampleBot() (*bot.Bot, func()) {
	dir, err := os.MkdirTemp("", "rankgate-example-")
	if err != nil {
		log.Fatal(err)
	}
	cfg := config.Default()
	cfg.Database.URL = config.Secret(filepath.Join(dir, "rankgate.db"))
	b, err := bot.New(context.Background(), cfg, nil)
	if err != nil {
		log.Fatal(err)
	}
	return b, func() {
		if err := errors.Join(b.Close(), os.RemoveAll(dir)); err != nil {
			log.Fatal(err)
		}
	}
}

func ExampleBot_Add() {
	b, remove := exampleBot()
	defer remove()

	err := b.Add(bot.Module{Name: "fun", Commands: []bot.Command{{
		Path: "flip", Description: "Flip a coin", Suggested: 1,
		Run: bot.RequiresCommandPermission(func(c *bot.Context) error {
			return c.Reply(bot.Message{Content: []string{"Heads", "Tails"}[rand.IntN(2)], Public: true})
		}),
	}}})
	fmt.Println(err)
	// Output: <nil>
}

func ExampleListen() {
	b, remove := exampleBot()
	defer remove()

	links := bot.Module{Name: "chat", Permissions: []bot.Permission{{Name: "links", Description: "Post links", Suggested: 1}}}
	removeLinks := func(ctx context.Context, s *discordgo.Session, m *discordgo.MessageCreate) error {
		if m.Member == nil || m.Author.Bot || !strings.Contains(m.Content, "https://") {
			return nil
		}
		decision, err := b.Check(ctx, "chat.links", bot.Asker{GuildID: m.GuildID, ChannelID: m.ChannelID, UserID: m.Author.ID, Roles: m.Member.Roles})
		if err != nil || decision.Allowed {
			return err
		}
		return s.ChannelMessageDelete(m.ChannelID, m.ID)
	}
	err := errors.Join(b.Add(links), bot.Listen(b, discordgo.IntentGuildMessages|discordgo.IntentMessageContent, removeLinks))
	fmt.Println(err)
	// Output: <nil>
}
