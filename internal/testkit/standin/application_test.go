package standin_test

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestInteractionsEndpointTakesInteractionsOffTheGateway(t *testing.T) {
	f := setUp(t, standin.Options{})
	shows := func(want *string) {
		t.Helper()
		for _, path := range []string{"applications/@me", "oauth2/applications/@me"} {
			var app struct {
				URL *string `json:"interactions_endpoint_url"`
			}
			ok(t, json.Unmarshal(must(f.bot.Request("GET", discordgo.EndpointAPI+path, nil)), &app))
			equal(t, app.URL, want)
		}
	}
	f.connect(nil)
	f.received()

	url := f.URL() + "/interactions"
	f.SetInteractionsEndpoint(url)
	shows(&url)
	requests := len(f.Requests())
	equal(t, errors.Is(errOf(f.As(f.member, f.channel).Run(t.Context(), "ping", nil)), standin.ErrNoResponse), true)
	equal(t, len(f.Requests()), requests)

	f.SetInteractionsEndpoint("")
	shows(nil)
	equal(t, f.received(), nil)
}

func TestBulkOverwriteMustKeepTheEntryPoint(t *testing.T) {
	f := setUp(t, standin.Options{})
	id := f.AddEntryPoint("launch")
	var listed []standin.Command
	url := discordgo.EndpointApplicationGlobalCommands(f.Bot().String())
	ok(t, json.Unmarshal(must(f.bot.Request("GET", url, nil)), &listed))
	equal(t, []any{len(listed), listed[0].ID, listed[0].Type, listed[0].Handler}, []any{1, id, 4, 2})

	f.refused(f.register(), 50240)
	equal(t, f.Commands(0), listed)
	must(f.bot.ApplicationCommandBulkOverwrite(f.Bot().String(), f.guild.ID.String(), testCommands))
	must(f.bot.Request("PUT", url, []any{testCommands[0], listed[0]}))
	equal(t, f.Commands(0)[1], listed[0])
}

func TestEntryPointAloneIsNotReady(t *testing.T) {
	f := setUp(t, standin.Options{Timeout: 1})
	f.AddEntryPoint("launch")
	ok(t, f.bot.Open())
	equal(t, f.WaitReady(t.Context()) != nil, true)
	ok(t, f.register(&discordgo.ApplicationCommand{Type: 4, Name: "launch"}))
	ok(t, f.WaitReady(t.Context()))
}

func TestCommandsOnlyServerSendsOnlyInteractions(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.connect(nil)
	f.received()
	g := f.AddGuild(standin.Guild{CommandsOnly: true})
	owner := f.As(g.Owner, f.AddChannel(g.ID, standin.Channel{}))
	f.refused(errOf(f.bot.Guild(g.ID.String())), 10004)

	pending, i := f.start(owner, "ping", nil)
	equal(t, []string{i.GuildID, i.Member.User.ID}, []string{g.ID.String(), g.Owner.String()})
	ok(t, f.respond(i, 4, text("pong")))
	equal(t, must(pending.Wait(t.Context())).Text(), "pong")
	equal(t, f.received(), []string{"INTERACTION_CREATE"})

	f.InviteBot(g.ID)
	f.RemoveBot(g.ID)
	equal(t, f.received(), []string{"GUILD_CREATE", "GUILD_DELETE"})
	equal(t, errOf(owner.Start(t.Context(), "ping", nil)) != nil, true)
}
