package sanction

import (
	"context"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// recentEdits is how far back in a moderator's edits a pending case's is sought.
const recentEdits = 100

// Suspend keeps a user from all commands in a channel, or with zero in the whole
// server, for "duration" or until lifted.
func (d *Desk) Suspend(scene *ui.Scene, channel permissions.ID) (ui.Panel, error) {
	expires, err := ui.Expiry(scene.Context, scene.Now)
	if err != nil {
		return ui.Panel{}, err
	}
	lift := permissions.Pattern("moderation.unsuspend")
	if channel != 0 {
		lift = "channel.unsuspend"
	}
	o := order{kind: models.CaseSuspend, channel: channel, expires: expires, needsReason: true}
	return d.actByEdit(scene, o, func(draft *permissions.Draft, s permissions.Suspension) error {
		if old := draft.Base().Rule(s.Key()); permissions.Holds(old, scene.Now) {
			if err := d.shortening(scene, old.Expiry(), s.Expires, lift); err != nil {
				return err
			}
		}
		return draft.Put(s)
	})
}

// Unsuspend lifts the suspension in a channel, or with zero the server-wide one.
func (d *Desk) Unsuspend(scene *ui.Scene, channel permissions.ID) (ui.Panel, error) {
	o := order{kind: models.CaseUnsuspend, channel: channel}
	return d.actByEdit(scene, o, func(draft *permissions.Draft, s permissions.Suspension) error {
		switch {
		case permissions.Holds(draft.Base().Rule(s.Key()), scene.Now):
			draft.Delete(s.Key())
			return nil
		case channel == 0:
			return bot.Errorf("They are not suspended server-wide. To lift a channel's suspension, run `/channel unsuspend` there.")
		}
		return bot.Errorf("They are not suspended in this channel. To lift a server-wide suspension, run `/unsuspend`.")
	})
}

// actByEdit is act for an order that edits the policy. A rehearsal draws any
// refusal before the case is opened, and the edit comes only after that.
func (d *Desk) actByEdit(scene *ui.Scene, o order, plan func(*permissions.Draft, permissions.Suspension) error) (ui.Panel, error) {
	edit := func(c models.Case) permissions.Edit {
		return permissions.Edit{
			Guild: c.GuildID, Editor: scene.Caller, Action: permissions.Action(c.Kind), Server: d.s.Server(scene.Server),
			Plan: func(draft *permissions.Draft) error { return plan(draft, suspensionOf(c)) },
		}
	}
	o.check = func(_ target, c *models.Case) error {
		_, err := d.s.Policies.Preview(scene, edit(*c))
		return Explain(scene, err, 0)
	}
	o.do = func(c models.Case, _ string) error {
		_, err := d.s.Apply(scene, edit(c))
		return err
	}
	return d.act(scene, o)
}

func suspensionOf(c models.Case) permissions.Suspension {
	return permissions.Suspension{Member: c.UserID, Channel: c.ChannelID, Expires: c.ExpiresAt.Time(), Case: c.Number}
}

// written reports whether a case's edit was made. It asks the audit log, since
// the suspension may have expired since.
func (d *Desk) written(ctx context.Context, c models.Case) (bool, error) {
	entries, _, err := d.s.Policies.Audit(ctx, permissions.AuditQuery{Guild: c.GuildID, By: c.ModeratorID, Limit: recentEdits})
	for _, entry := range entries {
		for _, change := range entry.Changes {
			if change.Rule().Key() != suspensionOf(c).Key() {
				continue
			}
			after, suspends := change.After.(permissions.Suspension)
			if c.Kind == models.CaseSuspend {
				return after.Case == c.Number, nil
			}
			return !suspends && models.At(entry.At) >= c.OpenedAt, nil
		}
	}
	return false, err
}
