package rest_test

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
)

// world is a client of the stand-in, which has a server, a channel and a member.
type world struct {
	*rest.Client
	discord                *standin.Server
	guild, channel, member snowflake.ID
}

func newWorld(t *testing.T, opts standin.Options) *world {
	w := &world{discord: standintest.New(t, opts)}
	w.guild = w.discord.AddGuild(standin.Guild{Name: "Gophers"}).ID
	w.channel = w.discord.AddChannel(w.guild, standin.Channel{Name: "general"})
	w.member = w.discord.Join(w.guild, "gopher")
	w.Client = got(rest.New(w.discord.URL(), w.discord.Token()))(t)
	t.Cleanup(w.Close)
	return w
}

// got returns a call's result, or ends the test with its error.
func got[T any](v T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
}

func same[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func TestLookups(t *testing.T) {
	w, ctx := newWorld(t, standin.Options{Team: true}), t.Context()
	thread := w.discord.AddThread(w.channel, standin.Channel{Name: "aside"})

	same(t, "owner", got(w.Application(ctx))(t).Owner, w.discord.Owner())
	same(t, "the bot", got(w.Me(ctx))(t).Bot, true)
	same(t, "user", got(w.User(ctx, w.member))(t), rest.User{ID: w.member, Name: "gopher"})
	same(t, "thread's parent", got(w.Channel(ctx, thread))(t).Parent, w.channel)

	g := got(w.Guild(ctx, w.guild))(t)
	same(t, "server's owner", g.Owner, w.discord.Guild(w.guild).Owner)
	same(t, "channels", g.Channels, []guilds.Channel{got(w.Channel(ctx, w.channel))(t)})
	same(t, "permissions", g.Permissions(w.discord.Bot(), g.BotRoles), guilds.Permissions(standin.BotPermissions))

	must(t, w.LeaveGuild(ctx, w.guild))
	same(t, "role after leaving", w.discord.Guild(w.guild).BotRole, 0)
}

func TestSanctions(t *testing.T) {
	const reason = "спам, 100% + 垃圾\n🙃"
	w, ctx := newWorld(t, standin.Options{}), t.Context()

	for _, until := range []time.Time{time.Now().Add(time.Hour).Truncate(time.Second), {}} {
		must(t, w.Timeout(ctx, w.guild, w.member, until, reason))
		same(t, "timeout", got(w.Member(ctx, w.guild, w.member))(t).TimedOutUntil, until)
	}

	must(t, w.Kick(ctx, w.guild, w.member, reason))
	if _, err := w.Member(ctx, w.guild, w.member); !rest.HasCode(err, discordgo.ErrCodeUnknownMember) {
		t.Errorf("after a kick: %v", err)
	}

	must(t, w.Ban(ctx, w.guild, w.member, time.Hour, reason))
	same(t, "bans", w.discord.Bans(w.guild), []standin.Ban{{User: w.member, By: w.discord.Bot(), Reason: reason, DeleteMessages: time.Hour}})
	held, banned, err := w.Banned(ctx, w.guild, w.member)
	must(t, err)
	same(t, "banned", banned, true)
	same(t, "the ban's reason", held, reason)
	must(t, w.Unban(ctx, w.guild, w.member, reason))
	_, banned, err = w.Banned(ctx, w.guild, w.member)
	must(t, err)
	same(t, "banned", banned, false)

	var reasons []string
	for _, entry := range w.discord.AuditLog(w.guild) {
		reasons = append(reasons, entry.Reason)
	}
	same(t, "reasons", reasons, slices.Repeat([]string{reason}, 5))
}

func TestChannelSettings(t *testing.T) {
	w, ctx := newWorld(t, standin.Options{}), t.Context()
	for _, seconds := range []int{90, 0} {
		must(t, w.SetSlowmode(ctx, rest.ChannelState{ID: w.channel}, int64(seconds), ""))
		same(t, "slowmode", w.discord.Channel(w.channel).Slowmode, seconds)
	}
	lock := guilds.Overwrite{ID: w.guild, Deny: guilds.SendInThreads}
	pass := guilds.Overwrite{ID: w.member, Member: true, Allow: guilds.SendInThreads}
	must(t, w.SetOverwrite(ctx, w.channel, lock, ""))
	must(t, w.SetOverwrite(ctx, w.channel, pass, ""))
	same(t, "overwrites", got(w.Channel(ctx, w.channel))(t).Overwrites, []guilds.Overwrite{lock, pass})
	must(t, w.DeleteOverwrite(ctx, w.channel, w.guild, ""))
	same(t, "overwrites", got(w.Channel(ctx, w.channel))(t).Overwrites, []guilds.Overwrite{pass})
}

func TestPurgeAcrossPages(t *testing.T) {
	w, ctx := newWorld(t, standin.Options{}), t.Context()
	for range 101 {
		w.discord.Post(w.channel, standin.Post{Author: w.member, Content: "spam", ComponentsV2: true})
	}
	page := got(w.Messages(ctx, w.channel, 0, 100))(t)
	var ids []snowflake.ID
	for _, m := range append(page, got(w.Messages(ctx, w.channel, page[99].ID, 100))(t)...) {
		ids = append(ids, m.ID, m.ID)
	}
	must(t, w.BulkDelete(ctx, w.channel, ids, ""))
	same(t, "messages left", len(w.discord.Messages(w.channel)), 0)
}

func TestAFileArrivesWhole(t *testing.T) {
	w, ctx := newWorld(t, standin.Options{}), t.Context()
	file := rest.File{Name: `règles "2".yaml`, Data: []byte("\x00\r\n--data")}
	dm := got(w.OpenDM(ctx, w.member))(t)
	id := got(w.Send(ctx, dm, rest.Message{Content: "@everyone <@" + w.member.String() + ">", Files: []rest.File{file}}))(t)
	m, _ := w.discord.Message(id)
	same(t, "file", rest.File{Name: m.Files[0].Name, Data: got(w.Download(ctx, m.Files[0].URL, 100))(t)}, file)
}

func TestAMessageWhoseAnswerWasLostIsPostedOnce(t *testing.T) {
	w := newWorld(t, standin.Options{})
	w.discord.Inject(standin.Fault{Status: http.StatusTooManyRequests, RetryAfter: 10 * time.Millisecond, Times: 1})
	w.discord.Inject(standin.Fault{Status: http.StatusBadGateway, AfterApply: true, Times: 1})
	if _, err := w.Send(t.Context(), w.channel, hello); !rest.HasStatus(err, http.StatusBadGateway) || rest.Refused(err) {
		t.Errorf("error = %v", err)
	}
	same(t, "messages", len(w.discord.Messages(w.channel)), 1)
}

// serve registers /try and answers each interaction with the next of answers.
func (w *world) serve(t *testing.T, answers ...func(rest.Interaction) error) {
	ctx := t.Context()
	must(t, w.SetCommands(ctx, w.discord.Bot(), 0, []rest.Command{{DM: true, ApplicationCommand: &discordgo.ApplicationCommand{
		Name: "try", Description: "Try it", Options: []*discordgo.ApplicationCommandOption{
			{Type: discordgo.ApplicationCommandOptionString, Name: "word", Description: "A word", Autocomplete: true},
		},
	}}}))
	g := got(gateway.New(ctx, gateway.Options{REST: w.Client, OnEvent: func(_ int, e *discordgo.Event) {
		if in, ok := e.Struct.(*discordgo.InteractionCreate); ok {
			must(t, answers[0](rest.Interaction{ID: snowflake.From(in.ID), Application: snowflake.From(in.AppID), Token: in.Token}))
			answers = answers[1:]
		}
	}}))(t)
	done := make(chan error)
	go func() { done <- g.Run(ctx) }()
	t.Cleanup(func() { must(t, <-done) })
}

func TestAConversation(t *testing.T) {
	w := newWorld(t, standin.Options{})
	ctx := context.WithoutCancel(t.Context()) // the last answer may still be in flight at the end
	row := func(c discordgo.MessageComponent) []discordgo.MessageComponent {
		return []discordgo.MessageComponent{discordgo.ActionsRow{Components: []discordgo.MessageComponent{c}}}
	}
	next := row(discordgo.Button{Label: "Next", CustomID: "next"})
	panel := rest.Message{Content: "@everyone", Components: next, Files: []rest.File{{Name: "a.txt", Data: []byte("a")}}}
	w.serve(t,
		func(in rest.Interaction) error { return w.Suggest(ctx, in, nil) },
		func(in rest.Interaction) error { return w.Reply(ctx, in, panel) },
		func(in rest.Interaction) error {
			return w.Update(ctx, in, rest.Message{Content: "two", Components: next})
		},
		func(in rest.Interaction) error {
			return w.Modal(ctx, in, "form", "Form", row(discordgo.TextInput{CustomID: "name", Label: "Name", Style: discordgo.TextInputShort}))
		},
		func(in rest.Interaction) error {
			return errors.Join(w.DeferUpdate(ctx, in), w.EditReply(ctx, in, 0, hello))
		},
		func(in rest.Interaction) error {
			return errors.Join(w.DeferReply(ctx, in), w.EditReply(ctx, in, 0, panel), errOf(w.FollowUp(ctx, in, hello)))
		},
	)
	same(t, "contexts", w.discord.Commands(0)[0].Contexts, []int{0, 1})
	member := w.discord.As(w.member, w.channel)
	type seen struct {
		Text            string
		Controls, Files int
		Ephemeral       bool
	}
	see := func(m standin.Message) seen { return seen{m.Text(), len(m.Controls()), len(m.Files), m.Ephemeral()} }

	same(t, "autocomplete", got(member.Autocomplete(ctx, "try", "word", nil))(t).Callback, standin.CallbackChoices)
	reply := got(member.Run(ctx, "try", nil))(t)
	same(t, "reply", see(reply.Message), seen{"@everyone", 1, 1, true})
	reply = got(reply.Click(ctx, "Next"))(t)
	same(t, "update", see(reply.Message), seen{"two", 1, 0, true})
	reply = got(got(reply.Click(ctx, "Next"))(t).Submit(ctx, standin.Fields{"Name": "Go"}))(t)
	same(t, "deferred update", see(reply.Message), seen{"hello", 0, 0, true})

	reply = got(w.discord.InDM(w.member).Run(ctx, "try", nil))(t)
	reply = got(reply.Until(ctx, func(r *standin.Reply) bool { return len(r.FollowUps) > 0 }))(t)
	same(t, "deferred reply", see(reply.Message), seen{"@everyone", 1, 1, true})
	same(t, "follow-up", see(reply.FollowUps[0]), seen{"hello", 0, 0, true})
}

func TestCommandsOfOneServer(t *testing.T) {
	w := newWorld(t, standin.Options{})
	ping := rest.Command{ApplicationCommand: &discordgo.ApplicationCommand{Name: "ping", Description: "Ping"}, DM: true}
	for _, commands := range [][]rest.Command{{ping}, nil} {
		must(t, w.SetCommands(t.Context(), w.discord.Bot(), w.guild, commands))
		same(t, "commands here and globally", []int{len(w.discord.Commands(w.guild)), len(w.discord.Commands(0))}, []int{len(commands), 0})
	}
}
