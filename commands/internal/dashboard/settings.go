package dashboard

import (
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/permissions"
)

func logChannels() []discordgo.ChannelType {
	return []discordgo.ChannelType{discordgo.ChannelTypeGuildText, discordgo.ChannelTypeGuildNews}
}

func settings() screen {
	return screen{
		name: settingsScreen, description: "Choose the log channel", needs: core.LogNeeds, draw: (*visit).drawSettings,
		options: []ui.Option{ui.Channel("log_channel", "Where cases, reports and rule changes are posted", logChannels()...)},
		typed: func(v *visit) error {
			if id := v.ID("log_channel"); id != 0 {
				return v.setLog(id)
			}
			return v.show()
		},
		controls: controls{
			"log":   func(v *visit) error { return v.setLog(snowflake.From(v.value())) },
			"unlog": func(v *visit) error { return v.setLog(0) },
		},
	}
}

func (v *visit) setLog(id permissions.ID) error {
	if id == 0 {
		return v.apply(remove(permissions.LogChannel{}))
	}
	channel, err := v.Scope(id)
	if err != nil {
		return err
	}
	if channel.ID != id || !slices.Contains(logChannels(), channel.Type) {
		return bot.Errorf("The log channel must be a text or announcement channel.")
	}
	return v.apply(put(permissions.LogChannel{Channel: id}))
}

func (v *visit) drawSettings() (ui.Panel, error) {
	id := core.LogChannel(v.Policy)
	panel := ui.Panel{Title: "Settings"}
	panel.Add(v.channelPicker("Choose the log channel", v.control("log", state{}), id, logChannels()))
	if id == 0 {
		panel.Say("There is no log channel. Choose one that only staff can read, and the bot posts cases, reports and rule changes there.")
		v.close(&panel, ui.Page{}, home())
		return panel, nil
	}
	panel.Say("The bot posts cases, reports and rule changes in " + v.Names.Channel(id) + ".")
	if finding, found := analysis.ExamineLog(v.Names, v.d.Self); found {
		panel.Colour = ui.Careful
		panel.Say("⚠️ " + finding.Problem + " " + finding.Cure)
	}
	v.close(&panel, ui.Page{}, home(), ui.Danger("Stop logging", v.control("unlog", state{})))
	return panel, nil
}
