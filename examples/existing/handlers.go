package main

import (
	"log"
	"strings"

	"github.com/bwmarrin/discordgo"
)

var definitions = []*discordgo.ApplicationCommand{
	{Name: "party", Description: "Start a party", NameLocalizations: &map[discordgo.Locale]string{discordgo.French: "fête"}},
	{Name: "help", Description: "Say what this bot does"},
	{Name: "High Five", Type: discordgo.UserApplicationCommand},
}

func onMessage(s *discordgo.Session, m *discordgo.MessageCreate) {
	if m.Author.ID == s.State.User.ID || !strings.Contains(m.Content, s.State.User.Mention()) {
		return
	}
	if _, err := s.ChannelMessageSend(m.ChannelID, "You called? Try /party."); err != nil {
		log.Print(err)
	}
}

func onInteraction(s *discordgo.Session, i *discordgo.InteractionCreate) {
	var name string
	switch data := i.Data.(type) {
	case discordgo.ApplicationCommandInteractionData:
		name = data.Name
	case discordgo.MessageComponentInteractionData:
		name = data.CustomID
	}
	reply := &discordgo.InteractionResponseData{}
	switch name {
	case "party":
		reply.Content = "The party is on!"
		reply.Components = []discordgo.MessageComponent{discordgo.ActionsRow{Components: []discordgo.MessageComponent{
			discordgo.Button{Label: "Join", CustomID: "party:join"},
			discordgo.Button{Label: "End", CustomID: "party:end", Style: discordgo.DangerButton},
		}}}
	case "party:join":
		reply.Content = "One more guest!"
	case "party:end":
		reply.Content = "The party is over."
	case "High Five":
		reply.Content = "High five!"
	default:
		reply.Content = "I throw parties."
	}
	err := s.InteractionRespond(i.Interaction, &discordgo.InteractionResponse{Type: discordgo.InteractionResponseChannelMessageWithSource, Data: reply})
	if err != nil {
		log.Print(err)
	}
}
