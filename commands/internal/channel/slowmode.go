package channel

import (
	"strings"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

func (c channel) slowmode(in *ui.Input) error {
	interval, err := parseInterval(in.String("interval"))
	if err != nil {
		return err
	}
	length, err := ui.Duration(in.Context, "duration")
	if err != nil {
		return err
	}
	former, err := c.actions.SetSlowmode(in, in.Actor, interval, length)
	if err != nil {
		return err
	}
	where := place(in, in.Actor.InThread())
	reply := wording.Embed{Title: "Slowmode is off", Colour: wording.Good, Lines: []string{"Members need not wait between their messages in " + where + "."}}
	if interval != 0 {
		reply.Title = "Slowmode is on"
		reply.Lines = []string{
			"Members wait " + duration.Format(interval) + " between their messages in " + where + ".",
			"Bots, Administrators and those with Bypass Slowmode do not.",
		}
	}
	if length != 0 {
		reply.Say("That lasts" + phrase.Lasting(length, in.Actor.Now.Add(length)) + ". Then slowmode is " + wording.Slowmode(former) + " again.")
	}
	return in.Show(reply)
}

// parseInterval reads "off" or "none", a number of seconds, or a duration.
func parseInterval(typed string) (time.Duration, error) {
	if strings.Trim(typed, "0123456789") == "" {
		typed += "s"
	}
	interval, err := duration.ParseOrNone(typed)
	switch {
	case err == nil:
		return interval, nil
	case duration.Endless(typed):
		return 0, bot.Errorf("The wait between messages needs a length, such as 30s. To stop all messages, use `/lock`.\n\n" + channels.SlowmodeLimit)
	}
	return 0, bot.Errorf("%w\n\n"+channels.SlowmodeLimit, err)
}
