package channel

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	maxPurge = 1000
	// maxScan bounds the search for one user's messages.
	maxScan = 5000
	// maxAge is Discord's 14 days, less the time that a purge can take. One
	// message that came of age meanwhile would fail its whole batch.
	maxAge = 14*24*time.Hour - 5*time.Minute

	purgeNeeds = guilds.ViewChannel | guilds.ReadHistory | guilds.ManageMessages
)

// tally is what became of the messages that a purge was asked about.
type tally struct {
	doomed              []permissions.ID
	pinned, old, system int
	deleted, doubtful   int
	searched            int
}

func (t *tally) skipped() int { return t.pinned + t.old + t.system }
func (t *tally) found() int   { return len(t.doomed) + t.skipped() }

func (t *tally) add(m rest.Posted, now time.Time) {
	switch {
	case m.Pinned:
		t.pinned++
	case m.Type >= discordgo.MessageTypeRecipientAdd && m.Type <= discordgo.MessageTypeChannelIconChange,
		m.Type == discordgo.MessageTypeThreadStarterMessage:
		t.system++
	case now.Sub(m.ID.Time()) > maxAge:
		t.old++
	default:
		t.doomed = append(t.doomed, m.ID)
	}
}

func (c channel) purge(scene *ui.Scene) error {
	count, user := int(scene.Int("count")), scene.ID("user")
	if count < 1 || count > maxPurge {
		return bot.Errorf("A purge takes 1 to %d messages. For more, run it again.", maxPurge)
	}
	// Without Read Message History, Discord would list nothing rather than refuse.
	needs, err := foresee(scene, purgeNeeds)
	if err != nil {
		return err
	}
	t, err := c.scan(scene, count, user)
	if err != nil {
		return bot.Errorf("Nothing was deleted, as the messages could not be listed. %s", cause(scene, err, needs))
	}

	panel := ui.Panel{Title: "Purge finished", Colour: ui.Good}
	err = c.deleteAll(scene, t)
	panel.Say(t.lines(count, user)...)
	if t.deleted == 0 || t.old > 0 {
		panel.Colour = ui.Careful
	}
	if err != nil {
		c.Log.Warn("a purge stopped early", "guild", scene.Guild(), "channel", scene.Channel(), "error", err)
		panel.Title, panel.Colour = "Purge stopped early", ui.Careful
		panel.Say("", cause(scene, err, needs))
	}
	if t.deleted+t.doubtful > 0 {
		c.post(scene, panel.Title, "purged", ": "+t.gone(user), "")
	}
	return panel.Show(scene.Context)
}

// scan sorts the latest count messages, or a user's. It starts at the command,
// so that what is written meanwhile neither counts nor goes.
func (c channel) scan(scene *ui.Scene, count int, user permissions.ID) (*tally, error) {
	t := &tally{}
	for before := snowflake.From(scene.Interaction().ID); t.found() < count && t.searched < maxScan; {
		page, err := c.REST.Messages(scene, scene.Channel(), before, rest.MaxBatch)
		if err != nil {
			return nil, err
		}
		for _, m := range page {
			if t.found() < count && (user == 0 || m.Author == user) {
				t.add(m, scene.Now)
			}
			before = m.ID
		}
		if t.searched += len(page); len(page) < rest.MaxBatch {
			break
		}
	}
	return t, nil
}

// deleteAll stops at the first batch that fails.
func (c channel) deleteAll(scene *ui.Scene, t *tally) error {
	for batch := range slices.Chunk(t.doomed, rest.MaxBatch) {
		if t.deleted > 0 {
			progress := ui.Panel{Title: "Purging…", Lines: []string{fmt.Sprintf("%d of %d are gone so far.", t.deleted, len(t.doomed))}}
			_ = progress.Show(scene.Context) // a lost update is no reason to stop
		}
		if err := c.REST.BulkDelete(scene, scene.Channel(), batch, auditReason(scene, "")); err != nil {
			if !rest.Refused(err) {
				t.doubtful = len(batch)
			}
			return err
		}
		t.deleted += len(batch)
	}
	return nil
}

func byUser(user permissions.ID) string {
	if user == 0 {
		return ""
	}
	return " by " + phrase.User(user)
}

// gone is what the log channel is told.
func (t *tally) gone(user permissions.ID) string {
	text := phrase.Count(t.deleted, "message") + byUser(user)
	if t.doubtful > 0 {
		text += fmt.Sprintf(", and perhaps %d more", t.doubtful)
	}
	return text
}

func (t *tally) lines(count int, user permissions.ID) []string {
	whose := byUser(user)
	lines := []string{"Deleted " + phrase.Count(t.deleted, "message") + whose + "."}
	say := func(n int, format string) {
		if n > 0 {
			lines = append(lines, fmt.Sprintf(format, n))
		}
	}
	say(t.skipped(), "Skipped %d:")
	say(t.pinned, "- %d pinned")
	say(t.old, "- %d older than 14 days, which Discord does not delete in bulk")
	say(t.system, "- %d of Discord's own, which nobody can delete")
	say(t.doubtful, "Discord did not confirm %d more, which may or may not be gone.")
	say(len(t.doomed)-t.deleted-t.doubtful, "Still there: %d that should have gone.")
	switch {
	case t.found() == count:
	case t.searched >= maxScan:
		say(t.searched, "The search stopped at the latest %d messages here.")
	default:
		lines = append(lines, "There are no others"+whose+" here.")
	}
	return lines
}

// cause words any error of a call to Discord, for a reply that has more to say.
func cause(scene *ui.Scene, err error, needs guilds.Permissions) string {
	if _, answered := errors.AsType[*rest.Error](err); answered {
		return sanction.Explain(scene, err, needs).Error()
	}
	return "Discord did not answer. Try again shortly."
}
