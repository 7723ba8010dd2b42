package standin_test

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func long(n int) string { return strings.Repeat("é", n) }

func numbered[T any](n int, build func(id string) T) []T {
	list := make([]T, n)
	for i := range list {
		list[i] = build("n" + strconv.Itoa(i))
	}
	return list
}

// TestLimits builds each request at a limit, which passes, and one past it.
func TestLimits(t *testing.T) {
	type (
		message   = discordgo.MessageSend
		embed     = discordgo.MessageEmbed
		component = discordgo.MessageComponent
		option    = discordgo.ApplicationCommandOption
	)
	f := setUp(t, standin.Options{})
	f.connect(nil)
	send := func(m message) error { return errOf(f.bot.ChannelMessageSendComplex(f.channel.String(), &m)) }
	embeds := func(e ...*embed) error { return send(message{Embeds: e}) }
	rows := func(c ...component) error { return send(message{Components: c}) }
	button := func(id string) component { return discordgo.Button{Label: "b", CustomID: id} }
	menu := func(options, most int) error {
		return rows(row(discordgo.SelectMenu{CustomID: "s", MaxValues: most, Options: numbered(options, func(id string) discordgo.SelectMenuOption {
			return discordgo.SelectMenuOption{Label: id, Value: id}
		})}))
	}
	modal := func(title, label string, inputs int) error {
		_, i := f.ping()
		return f.respond(i, 9, &discordgo.InteractionResponseData{CustomID: "m", Title: title, Components: numbered(inputs, func(id string) component {
			return row(discordgo.TextInput{CustomID: id, Label: label, Style: 1})
		})})
	}
	command := func(name, description string, options ...*option) error {
		return errOf(f.bot.ApplicationCommandBulkOverwrite(f.Bot().String(), f.guild.ID.String(),
			[]*discordgo.ApplicationCommand{{Name: name, Description: description, Options: options}}))
	}
	for name, c := range map[string]struct {
		limit int
		try   func(n int) error
	}{
		"content":     {2000, func(n int) error { return send(message{Content: long(n)}) }},
		"title":       {256, func(n int) error { return embeds(&embed{Title: long(n)}) }},
		"description": {4096, func(n int) error { return embeds(&embed{Description: long(n)}) }},
		"all embeds":  {2000, func(n int) error { return embeds(&embed{Description: long(4000)}, &embed{Description: long(n)}) }},
		"embeds":      {10, func(n int) error { return embeds(slices.Repeat([]*embed{{Title: "t"}}, n)...) }},
		"field": {1024, func(n int) error {
			return embeds(&embed{Fields: []*discordgo.MessageEmbedField{{Name: "n", Value: long(n)}}})
		}},
		"rows":          {5, func(n int) error { return rows(numbered(n, func(id string) component { return row(button(id)) })...) }},
		"buttons":       {5, func(n int) error { return rows(row(numbered(n, button)...)) }},
		"same ID":       {1, func(n int) error { return rows(slices.Repeat([]component{row(button("x"))}, n)...) }},
		"custom ID":     {100, func(n int) error { return rows(row(button(long(n)))) }},
		"options":       {25, func(n int) error { return menu(n, 1) }},
		"max values":    {3, func(n int) error { return menu(3, n) }},
		"modal title":   {45, func(n int) error { return modal(long(n), "l", 1) }},
		"modal label":   {45, func(n int) error { return modal("t", long(n), 1) }},
		"modal inputs":  {5, func(n int) error { return modal("t", "l", n) }},
		"command name":  {32, func(n int) error { return command(long(n), "d") }},
		"command blurb": {100, func(n int) error { return command("c", long(n)) }},
		"command options": {25, func(n int) error {
			return command("c", "d", numbered(n, func(id string) *option { return &option{Type: 3, Name: id, Description: "d"} })...)
		}},
		"slowmode": {21600, func(n int) error {
			return errOf(f.bot.ChannelEdit(f.channel.String(), &discordgo.ChannelEdit{RateLimitPerUser: &n}))
		}},
		"ban days": {7, func(n int) error { return f.bot.GuildBanCreate(f.guild.ID.String(), f.Owner().String(), n) }},
		"ban reason": {512, func(n int) error {
			return f.bot.GuildBanCreateWithReason(f.guild.ID.String(), f.Owner().String(), long(n), 0)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			f.t = t
			ok(t, c.try(c.limit))
			f.refused(c.try(c.limit+1), 50035)
		})
	}
	f.t = t
	f.refused(command("Upper", "d"), 50035)
	f.refused(command("c", "d", &option{Type: 3, Name: "a", Description: "d"}, &option{Type: 3, Name: "b", Description: "d", Required: true}), 50035)
	f.refused(command("c", "d", &option{Type: 1, Name: "a", Description: "d", Options: []*option{{Type: 1, Name: "b", Description: "d"}}}), 50035)
	f.refused(rows(row(discordgo.Button{CustomID: "x", Emoji: &discordgo.ComponentEmoji{}})), 50035)
	f.refused(errOf(f.bot.ChannelFileSend(f.channel.String(), "big", bytes.NewReader(make([]byte, 10<<20+1)))), 40005)
}

func TestOnlyNewCommandsCountAsCreations(t *testing.T) {
	f := setUp(t, standin.Options{})
	register := func(prefix string) error {
		return errOf(f.bot.ApplicationCommandBulkOverwrite(f.Bot().String(), "", numbered(100, func(id string) *discordgo.ApplicationCommand {
			return &discordgo.ApplicationCommand{Name: prefix + id, Description: "d"}
		})))
	}
	ok(t, register("a"))
	first := f.Commands(0)
	ok(t, register("a"))
	equal(t, f.Commands(0), first)
	ok(t, register("b"))
	f.refused(register("c"), 30034)
}

func TestPings(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.connect(nil)
	const content = "<@1> <@&2> @everyone"
	pinged := func(err error) (mentions string) {
		ok(t, err)
		_, pings := f.Forgive()
		for _, p := range pings {
			mentions += p.Mention
		}
		return mentions
	}
	send := func(allowed *discordgo.MessageAllowedMentions) error {
		return errOf(f.bot.ChannelMessageSendComplex(f.channel.String(), &discordgo.MessageSend{Content: content, AllowedMentions: allowed}))
	}
	equal(t, pinged(send(nil)), "<@1><@&2>@everyone")
	equal(t, pinged(send(&discordgo.MessageAllowedMentions{Roles: []string{"2"}})), "<@&2>")
	equal(t, pinged(send(&discordgo.MessageAllowedMentions{Parse: []discordgo.AllowedMentionType{}})), "")
	equal(t, pinged(errOf(f.bot.ChannelMessageSendEmbed(f.channel.String(), &discordgo.MessageEmbed{Description: content}))), "")
	_, i := f.ping()
	equal(t, pinged(f.respond(i, 4, text(content))), "<@1>")
}

func TestUnknownRouteIsAViolation(t *testing.T) {
	f := setUp(t, standin.Options{})
	equal(t, errOf(f.bot.GuildInvites("1")) != nil, true)
	violations, _ := f.Forgive()
	equal(t, fmt.Sprint(violations), "[GET /guilds/1/invites: 404: Not Found (code 0)]")
}
