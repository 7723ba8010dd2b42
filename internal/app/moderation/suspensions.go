package moderation

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// recentEdits is how far back in a moderator's edits a pending case's is sought.
const recentEdits = 100

// Suspend keeps a user from all commands in the server.
func (s *Sanctions) Suspend(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	return s.suspend(ctx, actor, r, action{command: "moderation.suspend"}, "moderation.unsuspend")
}

// Unsuspend lifts a server-wide suspension.
func (s *Sanctions) Unsuspend(ctx context.Context, actor app.Actor, r Request) (Result, error) {
	return s.unsuspend(ctx, actor, r, action{command: "moderation.unsuspend"},
		"They are not suspended server-wide. To lift a channel's suspension, run `/channel unsuspend` there.")
}

// SuspendInChannel keeps a user from writing and from all commands in the actor's channel.
func (s *Sanctions) SuspendInChannel(ctx context.Context, actor app.Actor, r Request) (Result, channels.Report, error) {
	a := action{command: "channel.suspend", channel: actor.Place.Channel}
	if err := s.gate.Require(actor, a.command); err != nil {
		return Result{}, channels.Report{}, err
	}
	// The member is about to be told that they cannot write, which had better be so.
	channel, _ := actor.Server.Channel(a.channel)
	if obstacle := overwrites.Foresee(actor.Server, channel, r.User); obstacle != nil {
		return Result{}, channels.Report{}, app.Errorf("Nobody was suspended. %s", actor.Names().Obstacle(*obstacle))
	}
	result, err := s.suspend(ctx, actor, r, a, "channel.unsuspend")
	if err != nil {
		return Result{}, channels.Report{}, err
	}
	return result, s.syncChannel(ctx, actor), nil
}

// UnsuspendInChannel lifts a suspension in the actor's channel.
func (s *Sanctions) UnsuspendInChannel(ctx context.Context, actor app.Actor, r Request) (Result, channels.Report, error) {
	result, err := s.unsuspend(ctx, actor, r, action{command: "channel.unsuspend", channel: actor.Place.Channel},
		"They are not suspended in this channel. To lift a server-wide suspension, run `/unsuspend`.")
	if err != nil {
		return Result{}, channels.Report{}, err
	}
	return result, s.syncChannel(ctx, actor), nil
}

// syncChannel brings the actor's channel in step with an edit. The edit stands
// whatever happens here, and has left a job that syncs too.
func (s *Sanctions) syncChannel(ctx context.Context, actor app.Actor) channels.Report {
	report, err := s.channels.Sync(ctx, actor.Server.ID, actor.Place.Channel)
	if err != nil {
		s.logger.Warn("cannot sync a channel after a suspension", "guild", actor.Server.ID, "error", err)
		return channels.Report{Obstacles: []overwrites.Obstacle{{Cause: overwrites.DatabaseFailed}}}
	}
	return report
}

func (s *Sanctions) suspend(ctx context.Context, actor app.Actor, r Request, a action, lift permissions.Pattern) (Result, error) {
	a.kind = models.CaseSuspend
	return s.actByEdit(ctx, actor, r, a, func(draft *permissions.Draft, rule permissions.Suspension) error {
		if old := draft.Base().Rule(rule.Key()); permissions.Holds(old, actor.Now) {
			if err := s.gate.CheckShortening(actor, old.Expiry(), rule.Expires, lift); err != nil {
				return err
			}
		}
		return draft.Put(rule)
	})
}

func (s *Sanctions) unsuspend(ctx context.Context, actor app.Actor, r Request, a action, ifNone string) (Result, error) {
	a.kind = models.CaseUnsuspend
	return s.actByEdit(ctx, actor, r, a, func(draft *permissions.Draft, rule permissions.Suspension) error {
		if !permissions.Holds(draft.Base().Rule(rule.Key()), actor.Now) {
			return app.Errorf("%s", ifNone)
		}
		draft.Delete(rule.Key())
		return nil
	})
}

// actByEdit is act for an action that edits the policy. A preview draws any
// refusal before the case is opened, and the edit comes only after that.
func (s *Sanctions) actByEdit(
	ctx context.Context, actor app.Actor, r Request, a action, plan func(*permissions.Draft, permissions.Suspension) error,
) (Result, error) {
	edit := func(c models.Case) permissions.Edit {
		return permissions.Edit{
			Guild: c.GuildID, Editor: actor.Member, Action: permissions.Action(c.Kind), Server: app.NewServer(actor.Server, s.discord),
			Plan: func(draft *permissions.Draft) error { return plan(draft, suspensionOf(c)) },
		}
	}
	a.check = func(_ target, c *models.Case) error {
		_, err := s.policies.Preview(ctx, edit(*c))
		return actor.DiscordRefusal(err, 0)
	}
	a.do = func(c models.Case, _ string) error {
		_, err := s.policies.Apply(ctx, edit(c))
		return err
	}
	return s.act(ctx, actor, r, a)
}

func suspensionOf(c models.Case) permissions.Suspension {
	return permissions.Suspension{Member: c.UserID, Channel: c.ChannelID, Expires: c.ExpiresAt.Time(), Case: c.Number}
}

// suspensionWritten reports whether a case's edit was made. It asks the audit log, since
// the suspension may have expired since.
func (s *Sanctions) suspensionWritten(ctx context.Context, c models.Case) (bool, error) {
	entries, _, err := s.policies.Audit(ctx, permissions.AuditQuery{Guild: c.GuildID, By: c.ModeratorID, Limit: recentEdits})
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
