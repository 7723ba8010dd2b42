package channel

import (
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
)

const maxSlowmode = 6 * time.Hour

func (c channel) slowmode(scene *ui.Scene) error {
	interval, err := parseInterval(scene.String("interval"))
	if err != nil {
		return err
	}
	needs, place := guilds.ManageChannels, "channel"
	if inThread(scene) {
		needs, place = guilds.ManageThreads, "thread"
	} else if here(scene).Type == discordgo.ChannelTypeGuildNews {
		return bot.Errorf("Discord has no slowmode in announcement channels. To stop messages here, use `/lock`.")
	}
	if needs, err = foresee(scene, guilds.ViewChannel|needs); err != nil {
		return err
	}
	if err := c.REST.SetSlowmode(scene, scene.Channel(), interval, auditReason(scene, "")); err != nil {
		return sanction.Explain(scene, err, needs)
	}
	if interval == 0 {
		return ui.Done(scene.Context, "Slowmode is off", "Members need not wait between their messages in this "+place+".")
	}
	return ui.Done(scene.Context, "Slowmode is on",
		"Members wait "+duration.Format(interval)+" between their messages in this "+place+".",
		"Bots, Administrators and those with Bypass Slowmode do not.")
}

// parseInterval reads "off", a number of seconds, or a duration.
func parseInterval(typed string) (time.Duration, error) {
	const limit = "Discord's slowmode runs from 1 second to 6 hours (21600 seconds). `off` ends it."
	switch {
	case strings.EqualFold(typed, "off"):
		return 0, nil
	case strings.Trim(typed, "0123456789") == "":
		typed += "s"
	}
	interval, err := duration.ParseOrNone(typed)
	switch {
	case err != nil:
		return 0, bot.Errorf("%w\n\n"+limit, err)
	case interval > maxSlowmode:
		return 0, bot.Errorf("That is too long. " + limit)
	}
	return interval, nil
}
