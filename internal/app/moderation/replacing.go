package moderation

import (
	"cmp"
	"context"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// noteReplaced adds to a case the sanction that it would take the place of.
func (s *Sanctions) noteReplaced(ctx context.Context, actor app.Actor, t target, c *models.Case) error {
	earlier, err := s.cases.InForce(ctx, *c, actor.Now)
	if err != nil {
		return err
	}
	earlier = cmp.Or(earlier, &models.Case{})
	switch c.Kind {
	case models.CaseBan:
		if c.EarlierBan != nil {
			c.Replaces, c.ReplacedEnd = earlier.Number, earlier.ExpiresAt
		} else if earlier.Number != 0 {
			return s.cases.EndOutside(ctx, *earlier) // it was lifted unseen
		}
	case models.CaseTimeout:
		if t.TimedOutUntil.After(actor.Now) {
			c.ReplacedEnd = models.At(t.TimedOutUntil)
		}
		if c.ReplacedEnd == earlier.ExpiresAt {
			c.Replaces = earlier.Number
		}
	case models.CaseSuspend:
		if old, ok := actor.Policy.Rule(suspensionOf(*c).Key()).(permissions.Suspension); ok && permissions.Holds(old, actor.Now) {
			c.Replaces, c.ReplacedEnd = old.Case, models.At(old.Expires)
		}
	}
	return nil
}
