// Package gatetest runs a bot's commands against the real gate, in a test and without
// Discord: a simulated server on the loopback interface stands in for it.
//
//	server := gatetest.New(t, addCommands)
//	server.Require("roll", 1)
//	if reply := server.Member("ann", 0).Run("roll", nil); reply.Code != permissions.CodeRank {
//		t.Errorf("got %q", reply.Text)
//	}
//
// Whatever Discord would refuse, such as a malformed message, fails the test.
package gatetest

import (
	"context"
	"log/slog"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/permissions"
)

// patience bounds every wait, generously, as a machine that runs tests may be loaded.
const patience = 30 * time.Second

// Server is a Discord server with one channel, and a running bot with a database of its own.
type Server struct {
	t       testing.TB
	discord *standin.Server
	parts   *wiring.Parts
	guild   standin.Guild
	channel permissions.ID
}

// New starts a bot that setup has given its commands, and stops it when the test ends.
func New(t testing.TB, setup func(*bot.Bot) error) *Server {
	t.Helper()
	s, b := newServer(t)
	s.must(setup(b))
	ctx, cancel := context.WithCancel(context.Background())
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		if err := b.Run(ctx); err != nil {
			t.Errorf("the bot stopped: %v", err)
		}
	}()
	t.Cleanup(func() {
		cancel()
		<-stopped
	})
	s.awaitBot(stopped)
	return s
}

// Attached is New for the commands of an existing bot.
func Attached(t testing.TB, existing ...bot.Existing) *Server {
	t.Helper()
	s, b := newServer(t)
	session, err := discordgo.New("Bot " + s.discord.Token())
	s.must(err)
	session.Client, session.ShouldReconnectOnError = s.discord.Client(), false
	s.must(b.Attach(context.Background(), session, everywhere(existing)...))
	s.must(session.Open())
	t.Cleanup(func() { s.must(session.Close()) })
	s.awaitBot(nil)
	return s
}

// everywhere makes global the commands that are meant for certain servers.
func everywhere(existing []bot.Existing) (all []bot.Existing) {
	for _, e := range existing {
		var commands []*discordgo.ApplicationCommand
		for _, command := range e.Commands {
			if command != nil && command.GuildID != "" {
				command = new(*command)
				command.GuildID = ""
				if slices.ContainsFunc(commands, func(c *discordgo.ApplicationCommand) bool {
					return c != nil && c.Name == command.Name && c.Type == command.Type
				}) {
					continue
				}
			}
			commands = append(commands, command)
		}
		e.Commands = commands
		all = append(all, e)
	}
	return all
}

func newServer(t testing.TB) (*Server, *bot.Bot) {
	t.Helper()
	const privileged = standin.IntentGuildMembers | standin.IntentGuildPresences | standin.IntentMessageContent
	s := &Server{t: t}
	var err error
	s.discord, err = standin.Start(standin.Options{Timeout: patience, ResponseWindow: patience, PrivilegedIntents: privileged})
	s.must(err)
	t.Cleanup(func() {
		s.discord.Close()
		for _, violation := range s.discord.Violations() {
			t.Errorf("Discord refuses %s", violation)
		}
	})
	s.guild = s.discord.AddGuild(standin.Guild{Name: "Test server"})
	s.channel = s.discord.AddChannel(s.guild.ID, standin.Channel{Name: "general"})

	cfg := config.Default()
	cfg.Discord.APIURL, cfg.Discord.Token = s.discord.URL(), config.Secret(s.discord.Token())
	cfg.Database.URL = config.Secret(filepath.Join(t.TempDir(), "rankgate.db"))
	b, err := bot.New(context.Background(), cfg, slog.New(slog.NewTextHandler(t.Output(), &slog.HandlerOptions{Level: slog.LevelWarn})))
	s.must(err)
	t.Cleanup(func() { s.must(b.Close()) })
	s.parts = wiring.Of(b)
	s.parts.DeferAfter = patience // so that a slow machine gets the same replies
	return s, b
}

func (s *Server) awaitBot(stopped <-chan struct{}) {
	s.t.Helper()
	ticker, timeout := time.NewTicker(5*time.Millisecond), time.After(patience)
	defer ticker.Stop()
	for !s.parts.Guilds.Available(s.guild.ID) {
		select {
		case <-ticker.C:
		case <-stopped:
			s.t.FailNow()
		case <-timeout:
			s.t.Fatal("the bot did not connect")
		}
	}
}

func (s *Server) must(err error) {
	s.t.Helper()
	if err != nil {
		s.t.Fatal(err)
	}
}

// Require sets the rank that a command, module or permission needs. It is named as
// admins type it in /config, such as "roll" or "fun".
func (s *Server) Require(command string, rank permissions.Rank) {
	s.t.Helper()
	pattern, err := s.parts.Catalog.Resolve(command)
	s.must(err)
	s.put(permissions.Requirement{Pattern: pattern, Rank: rank})
}

// Member adds a member who has a rank.
func (s *Server) Member(name string, rank permissions.Rank) Member {
	s.t.Helper()
	m := Member{ID: s.discord.Join(s.guild.ID, name), server: s}
	m.SetRank(rank)
	return m
}

// Owner returns the server's owner, whom no rule binds.
func (s *Server) Owner() Member { return Member{ID: s.guild.Owner, server: s} }

func (s *Server) put(rules ...permissions.Rule) {
	s.t.Helper()
	_, err := s.parts.Policies.Apply(context.Background(), permissions.Edit{
		Guild: s.guild.ID, Editor: permissions.Member{ID: s.guild.Owner, Standing: permissions.ServerOwner}, Action: "test",
		Plan: func(d *permissions.Draft) error { return d.Put(rules...) },
	})
	s.must(err)
}
