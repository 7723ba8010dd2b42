package channels

import (
	"context"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/wording"
)

// postStuck posts a channel's obstacles, unless it has had some ever since the last post.
func (s *Syncer) postStuck(ctx context.Context, guild, channel ID, obstacles []overwrites.Obstacle) error {
	stuck := len(obstacles) > 0
	posted, err := s.stored.Stuck(ctx, guild, channel)
	if err != nil || posted == stuck {
		return err
	}
	if stuck {
		_, err := s.log.Send(ctx, guild, func(names wording.Names) wording.Embed {
			return wording.Embed{Title: "A channel is out of step", Lines: []string{
				"The permissions in " + names.Channel(channel) + " are not what its rule, lock and suspensions need.",
				names.Obstacles(obstacles),
				"The bot keeps trying.",
			}}
		})
		if err != nil {
			return err
		}
	}
	return s.stored.SetStuck(ctx, guild, channel, stuck)
}

// postPutBack posts that someone's change to a channel was undone, if one was.
func (s *Syncer) postPutBack(ctx context.Context, guild, channel ID) error {
	seen := s.drift.get(channel)
	if !seen.unposted {
		return nil
	}
	advice := "A stricter change stays. To let someone in, use `/config channels`, `/unlock` or `/channel unsuspend`; " +
		"to lift a deny, end the rule or lock first."
	if seen.repairs >= maxQuickRepairs {
		advice = "This keeps happening, so the bot will wait ever longer before it does so again, and post no more of it. " +
			"Discord's audit log shows who or which bot makes the changes."
	}
	_, err := s.log.Send(ctx, guild, func(names wording.Names) wording.Embed {
		return wording.Embed{Title: "A channel's permissions were put back", Lines: []string{
			"Permissions in " + names.Channel(channel) + " that its rule, lock or suspensions need were changed in Discord. The bot has put them back.",
			advice,
		}}
	})
	if err == nil {
		s.drift.edit(channel, func(now *drift) { now.unposted = now.unposted && now.repairs != seen.repairs })
	}
	return err
}
