package sanction

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

const maxDeletion = 7 * 24 * time.Hour

// Ban bans a user, member or not, for "duration" or for good. A ban of someone
// already banned sets a new end.
func (d *Desk) Ban(scene *ui.Scene) (ui.Panel, error) {
	expires, err := ui.Expiry(scene.Context, scene.Now)
	if err != nil {
		return ui.Panel{}, err
	}
	deletion, err := duration.ParseOrNone(cmp.Or(scene.String("delete_messages"), "0"))
	if err != nil {
		return ui.Panel{}, bot.Errorf("%w", err)
	}
	if deletion > maxDeletion {
		return ui.Panel{}, bot.Errorf("Discord deletes at most the last %s of messages.", duration.Format(maxDeletion))
	}
	again := false
	panel, err := d.act(scene, order{
		kind: models.CaseBan, expires: expires, needs: guilds.BanMembers,
		check: func(t target, c *models.Case) (err error) {
			if !t.present {
				err = d.overEarlierBan(scene, c)
			}
			again = c.EarlierBan != nil
			return err
		},
		do: func(c models.Case, audit string) error {
			return d.s.REST.Ban(scene, c.GuildID, c.UserID, deletion, audit)
		},
	})
	if again {
		panel.Say("They were already banned. This ban takes the place of that one.")
	}
	return panel, err
}

// overEarlierBan notes any ban that a new one would replace, and checks that the caller may.
func (d *Desk) overEarlierBan(scene *ui.Scene, c *models.Case) error {
	reason, banned, err := d.s.REST.Banned(scene, c.GuildID, c.UserID)
	if err != nil {
		return d.undone(scene, unasked(err), guilds.BanMembers)
	}
	if !banned {
		return nil
	}
	c.EarlierBan = &reason
	timed, err := d.timedBan(scene, about(*c))
	if err != nil {
		return err
	}
	var ends time.Time
	if timed != nil && owns(*timed, reason) {
		ends = timed.ExpiresAt.Time()
	}
	return d.shortening(scene, ends, c.ExpiresAt.Time(), "moderation.unban")
}

// Unban lifts a ban, whoever made it.
func (d *Desk) Unban(scene *ui.Scene) (ui.Panel, error) {
	return d.act(scene, order{
		kind: models.CaseUnban, needs: guilds.BanMembers,
		check: func(_ target, c *models.Case) error {
			switch _, banned, err := d.s.REST.Banned(scene, c.GuildID, c.UserID); {
			case err != nil:
				return d.undone(scene, unasked(err), guilds.BanMembers)
			case !banned:
				return bot.Errorf(wording.NotBanned)
			}
			return nil
		},
		do: func(c models.Case, audit string) error { return d.s.REST.Unban(scene, c.GuildID, c.UserID, audit) },
	})
}

func aboutBan(c models.Case) bool { return c.Kind == models.CaseBan || c.Kind == models.CaseUnban }

// mark is the part of an audit reason that names its case. Discord gives a ban
// no ID and no date, so the mark is how the bot knows its own.
func mark(c models.Case) string {
	if c.ModeratorID == 0 {
		return fmt.Sprintf("(case #%d):", c.Number)
	}
	return fmt.Sprintf("(%s, case #%d):", c.ModeratorID, c.Number)
}

var anyMark = regexp.MustCompile(`\(\d+, case #\d+\):`)

// owns reports whether the ban that Discord holds, with this reason, is the case's.
func owns(c models.Case, reason string) bool {
	return strings.Contains(reason, mark(c)) || c.EarlierBan != nil && reason == *c.EarlierBan
}
