package gatetest_test

import (
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/bot/gatetest"
	"github.com/rankgate/rankgate/permissions"
)

func TestAMemberUsesMenusFormsAndSelects(t *testing.T) {
	t.Parallel()
	ask := func(c *bot.Context) error {
		return c.Modal(bot.CustomID("poll.ask", "form"), "Ask", discordgo.TextInput{CustomID: "question", Label: "Question", Style: discordgo.TextInputShort})
	}
	server := gatetest.New(t, func(b *bot.Bot) error {
		return b.Add(bot.Module{Name: "poll", Commands: []bot.Command{{
			Path: "ask", Description: "Ask",
			Menus: []bot.Menu{{Name: "Ask", Type: discordgo.MessageApplicationCommand, Run: ask}},
			Controls: map[string]bot.Handler{
				"form": func(c *bot.Context) error {
					menu := discordgo.SelectMenu{Placeholder: "Vote", CustomID: bot.CustomID("poll.ask", "vote"), Options: []discordgo.SelectMenuOption{{Label: "Yes", Value: "yes"}}}
					row := discordgo.ActionsRow{Components: []discordgo.MessageComponent{menu}}
					return c.Reply(bot.Message{Content: c.String("question"), Components: []discordgo.MessageComponent{row}})
				},
				"vote": func(c *bot.Context) error { return c.Reply(bot.Message{Content: c.Values()[0]}) },
			},
		}}})
	})
	server.Require("poll", 9)
	ann := server.Member("ann", 9)
	poll := ann.Submit(ann.RunOnMessage("Ask", server.Owner(), "Hello"), map[string]string{"question": "Lunch?"})
	if vote := ann.Select(poll, "Vote", "Yes"); poll.Text != "Lunch?" || vote.Text != "yes" {
		t.Errorf("the poll is %q, and the vote %q", poll.Text, vote.Text)
	}
	ann.SetRank(8)
	if refused := ann.Select(poll, "Vote", "Yes"); refused.Code != permissions.CodeRank {
		t.Errorf("after a demotion she got %q", refused.Text)
	}
}

func TestAnExistingBotRunsToo(t *testing.T) {
	t.Parallel()
	server := gatetest.Attached(t, bot.Existing{
		Module: "fun", Commands: []*discordgo.ApplicationCommand{{Name: "Wave", Type: discordgo.UserApplicationCommand}},
		Handler: func(s *discordgo.Session, i *discordgo.InteractionCreate) {
			response := &discordgo.InteractionResponse{Type: discordgo.InteractionResponseChannelMessageWithSource, Data: &discordgo.InteractionResponseData{Content: "Hi"}}
			if err := s.InteractionRespond(i.Interaction, response); err != nil {
				t.Error(err)
			}
		},
	})
	ann := server.Member("ann", 1)
	refused := ann.RunOnUser("Wave", ann)
	server.Require("Wave", 1)
	if allowed := ann.RunOnUser("Wave", ann); refused.Code != permissions.CodeUnconfigured || allowed.Text != "Hi" || !allowed.Public {
		t.Errorf("she got %q, and then %q", refused.Text, allowed.Text)
	}
}
