package sanction

import (
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/models"
)

const maxTimeout = 28 * 24 * time.Hour

// Warn records a warning, and tells the member.
func (d *Desk) Warn(scene *ui.Scene) (ui.Panel, error) {
	return d.act(scene, order{
		kind: models.CaseWarn, needsReason: true, needsMember: true,
		do: func(models.Case, string) error { return nil },
	})
}

// Kick removes a member from the server.
func (d *Desk) Kick(scene *ui.Scene) (ui.Panel, error) {
	return d.act(scene, order{
		kind: models.CaseKick, needs: guilds.KickMembers, needsMember: true,
		do: func(c models.Case, audit string) error { return d.s.REST.Kick(scene, c.GuildID, c.UserID, audit) },
	})
}

// Timeout times a member out for "duration".
func (d *Desk) Timeout(scene *ui.Scene) (ui.Panel, error) {
	length, err := ui.Duration(scene.Context, "duration")
	switch {
	case err != nil:
		return ui.Panel{}, err
	case length == 0:
		return ui.Panel{}, bot.Errorf("Give a duration, such as 10m or 2h.")
	case length > maxTimeout:
		return ui.Panel{}, bot.Errorf("Discord allows a timeout of at most %s. For longer, use a timed `/ban`.", duration.Format(maxTimeout))
	}
	length = min(length, maxTimeout-time.Minute) // Discord counts the 28 days by its own clock
	return d.act(scene, order{
		kind: models.CaseTimeout, expires: scene.Now.Add(length), needs: guilds.ModerateMembers, needsMember: true,
		check: func(t target, c *models.Case) error {
			if !t.TimedOutUntil.After(scene.Now) {
				return nil
			}
			return d.shortening(scene, t.TimedOutUntil, c.ExpiresAt.Time(), "moderation.untimeout")
		},
		do: d.setTimeout(scene),
	})
}

// Untimeout lifts a timeout, whoever set it.
func (d *Desk) Untimeout(scene *ui.Scene) (ui.Panel, error) {
	return d.act(scene, order{
		kind: models.CaseUntimeout, needs: guilds.ModerateMembers, needsMember: true,
		check: func(t target, _ *models.Case) error {
			if !t.TimedOutUntil.After(scene.Now) {
				return bot.Errorf("They are not timed out.")
			}
			return nil
		},
		do: d.setTimeout(scene),
	})
}

func (d *Desk) setTimeout(scene *ui.Scene) func(models.Case, string) error {
	return func(c models.Case, audit string) error {
		return d.s.REST.Timeout(scene, c.GuildID, c.UserID, c.ExpiresAt.Time(), audit)
	}
}
