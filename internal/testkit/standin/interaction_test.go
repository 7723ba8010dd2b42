package standin_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"
	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestCommandArrivesTypedAndResolved(t *testing.T) {
	f := setUp(t, standin.Options{})
	role := f.AddRole(f.guild.ID, standin.Role{Name: "Mods"})
	thread := f.AddThread(f.channel, standin.Channel{Name: "old", Archived: true})
	f.connect(nil)
	_, i := f.start(f.As(f.member, thread), "/config set", standin.Args{
		"rank": 3, "count": "7", "silent": true, "effect": "Allow", "user": f.guild.Owner, "subject": role,
		"channel": f.channel, "file": standin.File{Name: "a b.yaml", Data: []byte("ranks: []")},
	})

	data, got := i.ApplicationCommandData(), map[string]any{}
	for _, o := range data.Options[0].Options {
		got[o.Name] = o.Value
	}
	equal(t, []any{got["rank"], got["count"], got["silent"], got["effect"]}, []any{"3", 7.0, true, "allow"})
	equal(t, data.Resolved.Roles[role.String()].Name, "Mods")
	equal(t, data.Resolved.Channels[f.channel.String()].Name, "general")
	equal(t, data.Resolved.Members[f.guild.Owner.String()].Permissions, int64(standin.AllPermissions))
	equal(t, i.Member.Permissions, int64(standin.EveryonePermissions))
	equal(t, i.AppPermissions, int64(standin.BotPermissions))

	download := must(f.Client().Get(data.Resolved.Attachments[got["file"].(string)].URL))
	defer download.Body.Close()
	equal(t, string(must(io.ReadAll(download.Body))), "ranks: []")

	var raw struct{ Channel standin.Channel }
	ok(t, json.Unmarshal(f.events[len(f.events)-1].RawData, &raw))
	equal(t, raw.Channel.Parent, f.channel)
}

func TestClientRefusesWhatTheCommandDoesNotAllow(t *testing.T) {
	f := setUp(t, standin.Options{})
	voice := f.AddChannel(f.guild.ID, standin.Channel{Type: standin.VoiceChannel})
	f.connect(nil)
	member := f.As(f.member, f.channel)
	for want, c := range map[string]struct {
		actor   standin.Actor
		command string
		args    standin.Args
	}{
		"no such command":      {member, "pong", nil},
		"subcommand is needed": {member, "config", nil},
		"rank is required":     {member, "config set", nil},
		"no option":            {member, "ping", standin.Args{"x": 1}},
		"1 to 5 characters":    {member, "config set", standin.Args{"rank": "senior"}},
		"out of range":         {member, "config set", standin.Args{"rank": 1, "count": 11}},
		"among its choices":    {member, "config set", standin.Args{"rank": 1, "effect": "x"}},
		"can be picked":        {member, "config set", standin.Args{"rank": 1, "channel": voice}},
		"not offered in DMs":   {f.InDM(f.member), "config set", standin.Args{"rank": 1}},
	} {
		if _, err := c.actor.Run(t.Context(), c.command, c.args); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		_, i := f.start(c.actor.Unchecked(), c.command, c.args)
		equal(t, i.ApplicationCommandData().Name, strings.Fields(c.command)[0])
	}
}

func TestReplyFollowsADeferralAndLaterEdits(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.connect(nil)
	pending, i := f.ping()
	ok(t, f.respond(i, 5, &discordgo.InteractionResponseData{Flags: discordgo.MessageFlagsEphemeral}))
	must(f.bot.InteractionResponseEdit(i, &discordgo.WebhookEdit{Content: new("working")}))
	first := must(pending.Wait(t.Context()))

	must(f.bot.InteractionResponseEdit(i, &discordgo.WebhookEdit{
		Embeds: &[]*discordgo.MessageEmbed{{Title: "done", Footer: &discordgo.MessageEmbedFooter{Text: "foot"}}},
		Files:  []*discordgo.File{{Name: "rules.yaml", Reader: strings.NewReader("x")}},
	}))
	must(f.bot.FollowupMessageCreate(i, true, &discordgo.WebhookParams{Content: "public"}))
	last := must(first.UntilText(t.Context(), "done"))

	equal(t, []string{first.Text(), last.Text(), last.Footer()}, []string{"working", "working\ndone\nfoot", "foot"})
	equal(t, []any{last.Flags, last.Requests, string(last.Files[0].Data)}, []any{standin.FlagEphemeral, 4, "x"})
	equal(t, f.Messages(f.channel), last.FollowUps)

	ok(t, f.bot.InteractionResponseDelete(i))
	f.refused(errOf(f.bot.InteractionResponse(i)), 10008)
}

func TestInteractionTiming(t *testing.T) {
	clock := clockwork.NewFakeClock()
	f := setUp(t, standin.Options{Clock: clock})
	f.connect(nil)
	_, i := f.ping()
	followUp := func() error {
		return errOf(f.bot.FollowupMessageCreate(i, true, &discordgo.WebhookParams{Content: "more"}))
	}
	f.refused(followUp(), 10015)
	f.refused(f.respond(i, 7, text("no message to update")), 50035)
	f.refused(f.respond(i, 4, text(" ")), 50006)
	ok(t, f.respond(i, 4, text("pong")))
	f.refused(f.respond(i, 4, text("pong")), 40060)
	ok(t, followUp())
	clock.Advance(16 * time.Minute)
	f.refused(followUp(), 50027)
}

func TestLateResponseIsRefused(t *testing.T) {
	f := setUp(t, standin.Options{ResponseWindow: time.Millisecond})
	f.connect(nil)
	pending, i := f.ping()
	if _, err := pending.Wait(t.Context()); !errors.Is(err, standin.ErrNoResponse) {
		t.Fatalf("got %v, want ErrNoResponse", err)
	}
	f.refused(f.respond(i, 4, text("pong")), 10062)
}

func TestWaitsEndInsteadOfHanging(t *testing.T) {
	f := setUp(t, standin.Options{Timeout: time.Millisecond})
	equal(t, errors.Is(f.WaitReady(t.Context()), context.DeadlineExceeded), true)
	equal(t, errors.Is(errOf(f.InDM(f.member).Run(t.Context(), "ping", nil)), context.DeadlineExceeded), true)
}

// panel answers a command with controls, and every use of one with what was sent.
func (f *fixture) panel(i *discordgo.Interaction) {
	var err error
	switch data := i.Data.(type) {
	case discordgo.MessageComponentInteractionData:
		if data.CustomID == "rename" {
			err = f.respond(i, 9, &discordgo.InteractionResponseData{CustomID: "form", Title: "Rename", Components: []discordgo.MessageComponent{
				row(discordgo.TextInput{CustomID: "name", Label: "Name", Style: 1, Required: true, MaxLength: 8}),
			}})
			break
		}
		r := data.Resolved
		err = errors.Join(f.respond(i, 6, nil), errOf(f.session().InteractionResponseEdit(i, &discordgo.WebhookEdit{
			Content: new(fmt.Sprint(i.Member.User.Username, " ", data.CustomID, " ", data.Values, len(r.Users)+len(r.Roles)+len(r.Channels))),
		})))
	case discordgo.ModalSubmitInteractionData:
		err = f.respond(i, 7, text(data.Components[0].(*discordgo.ActionsRow).Components[0].(*discordgo.TextInput).Value))
	default:
		err = f.respond(i, 4, &discordgo.InteractionResponseData{Components: []discordgo.MessageComponent{
			row(discordgo.Button{Label: "Rename", CustomID: "rename"}, discordgo.Button{Label: "Undo", CustomID: "undo"},
				discordgo.Button{Label: "Next", CustomID: "next", Disabled: true}),
			row(discordgo.SelectMenu{CustomID: "rank", Placeholder: "Rank", Options: []discordgo.SelectMenuOption{{Label: "Trusted", Value: "1"}}}),
			row(discordgo.SelectMenu{CustomID: "who", Placeholder: "Who", MenuType: discordgo.MentionableSelectMenu, MaxValues: 2}),
			row(discordgo.SelectMenu{CustomID: "where", Placeholder: "Where", MenuType: discordgo.ChannelSelectMenu}),
		}})
	}
	if err != nil && f.t.Context().Err() == nil {
		f.t.Error(err)
	}
}

func TestControls(t *testing.T) {
	f, ctx := setUp(t, standin.Options{}), t.Context()
	f.connect(f.panel)
	member := f.As(f.member, f.channel)
	panel := must(member.Run(ctx, "ping", nil))

	equal(t, must(panel.Click(ctx, "Undo")).Text(), "member undo [] 0")
	equal(t, must(panel.As(f.guild.Owner).Click(ctx, "Undo")).Text(), "owner undo [] 0")
	equal(t, must(panel.Select(ctx, "Rank", "Trusted")).Text(), "member rank [1] 0")
	equal(t, must(panel.SelectIDs(ctx, "Who", f.member, f.guild.ID)).Text(), fmt.Sprint("member who ", []snowflake.ID{f.member, f.guild.ID}, 2))
	equal(t, must(panel.SelectIDs(ctx, "Where", f.channel)).Text(), fmt.Sprintf("member where [%s] 1", f.channel))
	equal(t, must(member.Open(standin.Message{}).Forge(ctx, standin.StringSelect, "x", "y")).Text(), "member x [y] 0")
	equal(t, must(panel.ForgeSubmit(ctx, "x", standin.Fields{"a": "forged"})).Text(), "forged")

	modal := must(panel.Click(ctx, "Rename"))
	renamed := must(modal.Submit(ctx, standin.Fields{"Name": "Elder"}))
	equal(t, []any{renamed.ID, renamed.Text()}, []any{panel.ID, "Elder"})

	for want, err := range map[string]error{
		"disabled":          errOf(panel.Click(ctx, "Next")),
		"no control":        errOf(panel.Click(ctx, "Back")),
		"not among":         errOf(panel.Select(ctx, "Rank", "9")),
		"1 to 2 values":     errOf(panel.Select(ctx, "Who")),
		"can be picked":     errOf(panel.SelectIDs(ctx, "Where", f.member)),
		"no modal":          errOf(panel.Submit(ctx, nil)),
		"1 to 8 characters": errOf(modal.Submit(ctx, nil)),
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}

	f.DropConnections()
	f.bot = f.session()
	f.connect(f.panel)
	equal(t, must(panel.Click(ctx, "Undo")).Text(), "member undo [] 0")
}

func TestAutocomplete(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.connect(func(i *discordgo.Interaction) {
		typed := i.ApplicationCommandData().Options[0].Options[0].StringValue()
		_ = f.respond(i, 4, text("the wrong type"))
		_ = f.respond(i, 8, &discordgo.InteractionResponseData{})
		_ = f.respond(i, 8, &discordgo.InteractionResponseData{Choices: []*discordgo.ApplicationCommandOptionChoice{{Name: typed, Value: "3"}}})
	})
	reply := must(f.As(f.member, f.channel).Autocomplete(t.Context(), "config set", "rank", standin.Args{"rank": "mod"}))
	equal(t, reply.Choices, []standin.Choice{{Name: "mod", Value: "3"}})
	violations, _ := f.Forgive()
	equal(t, len(violations), 2)
}

func TestNoHistoryKeepsNothing(t *testing.T) {
	f := setUp(t, standin.Options{NoHistory: true, Unlimited: true, ResponseWindow: time.Nanosecond})
	f.connect(f.panel)
	panel := must(f.As(f.member, f.channel).Run(t.Context(), "ping", nil))
	equal(t, must(panel.Click(t.Context(), "Undo")).Text(), "member undo [] 0")
	equal(t, len(f.Requests())+len(f.Messages(f.channel)), 0)
}

// BenchmarkRun times a whole round trip, discordgo's share included, among
// 2,500 servers of 50 roles and 50 channels.
func BenchmarkRun(b *testing.B) {
	f := setUp(b, standin.Options{NoHistory: true, Unlimited: true, Timeout: time.Minute})
	var actors []standin.Actor
	for range 2499 {
		g, channel := f.AddGuild(standin.Guild{}), snowflake.ID(0)
		for range 50 {
			f.AddRole(g.ID, standin.Role{Name: "role"})
			channel = f.AddChannel(g.ID, standin.Channel{Name: "channel"})
		}
		actors = append(actors, f.As(f.Join(g.ID, "member"), channel))
	}
	f.connect(func(i *discordgo.Interaction) { _ = f.respond(i, 4, text("pong")) })
	must(actors[0].Run(b.Context(), "ping", nil))
	b.ResetTimer()
	var flight errgroup.Group
	flight.SetLimit(64)
	for n := range b.N {
		flight.Go(func() error { return errOf(actors[n%len(actors)].Run(b.Context(), "ping", nil)) })
	}
	ok(b, flight.Wait())
}
