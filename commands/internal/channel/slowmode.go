package channel

import (
	"strings"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/text/duration"
)

func (c channel) slowmode(in *ui.Input) error {
	interval, err := parseInterval(in.String("interval"))
	if err != nil {
		return err
	}
	if err := c.actions.SetSlowmode(in, in.Actor, interval); err != nil {
		return err
	}
	place := "channel"
	if in.Actor.InThread() {
		place = "thread"
	}
	if interval == 0 {
		return ui.Done(in.Context, "Slowmode is off", "Members need not wait between their messages in this "+place+".")
	}
	return ui.Done(in.Context, "Slowmode is on",
		"Members wait "+duration.Format(interval)+" between their messages in this "+place+".",
		"Bots, Administrators and those with Bypass Slowmode do not.")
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
