package bot_test

import (
	"context"
	"fmt"
	"log/slog"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

func TestAHandlerCanRankAnotherMemberAndQuoteText(t *testing.T) {
	t.Parallel()
	rank := func(c *bot.Context) error {
		id, err := permissions.ParseID(c.String("id"))
		if err != nil {
			return bot.Errorf("%s is no ID; loud was given: %t", bot.Escape(c.String("id")), c.Has("loud"))
		}
		policy, err := c.Policy()
		if err != nil {
			return err
		}
		return c.Reply(bot.Message{Content: fmt.Sprint("rank ", policy.Rank(permissions.Member{ID: id}, time.Now()))})
	}
	w := bottest.Start(t, bottest.Options{Modules: []bot.Module{{Name: "fun", Commands: []bot.Command{{
		Path: "rank", Description: "Show a rank", Run: bot.RequiresCommandPermission(rank),
		Options: []*discordgo.ApplicationCommandOption{
			{Type: discordgo.ApplicationCommandOptionString, Name: "id", Description: "An ID"},
			{Type: discordgo.ApplicationCommandOptionBoolean, Name: "loud", Description: "Shout"},
		},
	}}}}})
	ann := w.Join("ann")
	w.Put(permissions.Assignment{Subject: permissions.MemberSubject(ann.ID), Rank: 4})

	w.Owner().Run("rank", bottest.Args{"id": ann.ID.String()}).Says("rank 4")
	w.Owner().Run("rank", bottest.Args{"id": "*x*"}).Says(`\*x\* is no ID`, "given: false")
	w.Owner().Run("rank", bottest.Args{"id": "x", "loud": false}).Says("given: true")
}

func TestABotThatHasRunTakesNoCommandsAndDoesNotRunAgain(t *testing.T) {
	t.Parallel()
	b, err := bot.New(t.Context(), bottest.New(t, bottest.Options{}).Config, slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	stopped, stop := context.WithCancel(t.Context())
	stop()
	if err := b.Run(stopped); err != nil {
		t.Fatal(err)
	}
	if b.Run(stopped) == nil || b.Add() == nil {
		t.Error("a second Run, or a late Add, was accepted")
	}
}
