// Existing is a bot that was written for discordgo alone, and has adopted the gate: see
// main. All of handlers.go is as it was. Start it with DISCORD_TOKEN set.
package main

import (
	"context"
	"log"
	"os"
	"os/signal"
	"syscall"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	s, err := discordgo.New("Bot " + os.Getenv("DISCORD_TOKEN"))
	must(err)
	s.Identify.Intents = discordgo.IntentGuilds | discordgo.IntentGuildMessages
	s.AddHandler(onMessage)

	// This takes the place of s.AddHandler(onInteraction), and of registering the commands.
	cfg, err := config.FromEnvironment()
	must(err)
	gate, err := bot.New(ctx, cfg, nil)
	must(err)
	defer gate.Close()
	must(commands.AddConfig(gate))
	must(gate.Attach(ctx, s, bot.Existing{
		Module: "party", Commands: definitions, Handler: onInteraction,
		Controls: map[string]string{"party:end": "party"}, OpenControls: []string{"party:join"},
	}))

	must(s.Open())
	defer s.Close()
	log.Print("the party bot is running")
	<-ctx.Done()
}

func must(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
