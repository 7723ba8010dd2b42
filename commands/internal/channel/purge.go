package channel

import (
	"fmt"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

func (c channel) purge(in *ui.Input) error {
	request := channels.Purge{
		Count: int(in.Int("count")), User: in.ID("user"), Before: snowflake.From(in.Interaction().ID),
		Progress: func(deleted, total int) {
			progress := wording.Embed{Title: "Purging…", Lines: []string{fmt.Sprintf("%d of %d are gone so far.", deleted, total)}}
			_ = in.Show(progress) // a lost update is no reason to stop
		},
	}
	purged, err := c.actions.Purge(in, in.Actor, request)
	if err != nil {
		return err
	}
	reply := wording.Embed{Title: wording.PurgeTitle(purged.Failure == nil), Colour: wording.Good, Lines: purgeLines(request, purged)}
	if purged.Deleted == 0 || purged.Old > 0 || purged.Failure != nil {
		reply.Colour = wording.Careful
	}
	if purged.Failure != nil {
		reply.Say("", purged.Failure.Error())
	}
	return in.Show(reply)
}

func purgeLines(request channels.Purge, p channels.Purged) []string {
	whose := wording.By(request.User)
	lines := []string{"Deleted " + phrase.Count(p.Deleted, "message") + whose + "."}
	say := func(n int, format string) {
		if n > 0 {
			lines = append(lines, fmt.Sprintf(format, n))
		}
	}
	say(p.Skipped(), "Skipped %d:")
	say(p.Pinned, "- %d pinned")
	say(p.Old, "- %d older than 14 days, which Discord does not delete in bulk")
	say(p.System, "- %d of Discord's own, which nobody can delete")
	say(p.Unconfirmed, "Discord did not confirm %d more, which may or may not be gone.")
	say(p.Remaining, "Still there: %d that should have gone.")
	switch {
	case p.SearchCutShort:
		say(p.Searched, "The search stopped at the latest %d messages here.")
	case p.Found() < request.Count:
		lines = append(lines, "There are no others"+whose+" here.")
	}
	return lines
}
