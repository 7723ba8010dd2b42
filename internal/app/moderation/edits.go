package moderation

import (
	"cmp"
	"context"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// EditReason changes a case's reason and tells the log channel. It also returns the
// reason that the case had.
func (b *Cases) EditReason(ctx context.Context, actor app.Actor, number int64, reason string) (h analysis.CaseHistory, former string, err error) {
	if err := cmp.Or(b.gate.Require(actor, editCommand), app.RequireReason(reason)); err != nil {
		return h, "", err
	}
	h, err = b.update(ctx, actor, number, func(c *models.Case) error {
		former = c.Reason
		c.Reason, c.EditedBy, c.EditedAt = reason, actor.ID, models.At(actor.Now)
		return checkEditable(actor, *c)
	})
	if err != nil {
		return h, "", err
	}
	b.log.AnnounceAbout(ctx, h.GuildID, keptFrom(h.Case), func(names wording.Names) wording.Embed { return names.EditedCase(h, former) })
	return h, former, nil
}

// update changes a case that the actor may see, and returns it with its history.
func (b *Cases) update(ctx context.Context, actor app.Actor, number int64, change func(*models.Case) error) (analysis.CaseHistory, error) {
	c, err := b.cases.Update(ctx, Filter{}.readBy(actor), number, change)
	if err != nil || c == nil {
		return analysis.CaseHistory{}, cmp.Or(err, noSuchCase(number))
	}
	h, err := b.history(ctx, actor, *c)
	if err != nil {
		b.logger.Warn("a changed case is shown without what followed it", "guild", c.GuildID, "case", c.Number, "error", err)
	}
	return h, nil
}

// checkEditable refuses a case that is not the actor's to reword or void.
func checkEditable(actor app.Actor, c models.Case) error {
	switch {
	case c.UserID == actor.ID:
		return app.Refuse(permissions.CodeAuthority, "Nobody can edit or void a case about themselves.")
	case c.ModeratorID == actor.ID:
		return nil
	case c.Kind == models.CaseReport:
		return app.Refuse(permissions.CodeAuthority, "A report is in the words of whoever made it, so nobody else can edit or void it. It can be dismissed.")
	case actor.Bypasses(), permissions.Rank(c.ModeratorRank) < actor.Rank():
		return nil
	}
	return app.Refuse(permissions.CodeAuthority, "You can edit and void only your own cases, and those opened at a rank below yours.")
}

// Void marks a case as a mistake. It tells the log channel and, unless the case is one
// that they must not hear of, the member. The Delivery is zero if it does not.
func (b *Cases) Void(ctx context.Context, actor app.Actor, number int64, reason string) (analysis.CaseHistory, Delivery, error) {
	if err := cmp.Or(b.gate.Require(actor, "moderation.cases.void"), b.gate.Require(actor, editCommand), app.RequireReason(reason)); err != nil {
		return analysis.CaseHistory{}, 0, err
	}
	if c, _ := b.cases.Find(ctx, Filter{}.readBy(actor), number); c != nil && c.ActiveUntil > models.At(actor.Now) {
		b.stillInForce(ctx, actor, []models.Case{*c}) // it may have been lifted unseen
	}
	h, err := b.update(ctx, actor, number, func(c *models.Case) error {
		if err := cmp.Or(checkEditable(actor, *c), checkVoidable(actor, *c)); err != nil {
			return err
		}
		c.ClosingReason = reason
		closeAs(c, caseinfo.Voided, actor)
		return nil
	})
	if err != nil {
		return h, 0, err
	}
	b.log.AnnounceAbout(ctx, h.GuildID, keptFrom(h.Case), func(names wording.Names) wording.Embed { return names.CaseHistory(h) })
	b.updatePost(ctx, actor, h)
	if h.Notice == "" {
		return h, 0, nil
	}
	return h, b.tell(ctx, actor, h.UserID, func(names wording.Names) wording.Embed { return names.VoidDM(h.Case) }), nil
}

func checkVoidable(actor app.Actor, c models.Case) error {
	lifting, lasts := liftedBy[c.Kind]
	switch {
	case c.Closure != "":
		return app.Errorf("Case #%d is %s already.", c.Number, c.Closure)
	case c.State == models.CasePending:
		return app.Errorf("Case #%d is still pending. Try again in a minute.", c.Number)
	case c.State == models.CaseFailed:
		return app.Errorf("Case #%d did not take effect, so it does not count as it is.", c.Number)
	case !lasts || c.ActiveUntil <= models.At(actor.Now):
		return nil
	case c.ChannelID != 0:
		return app.Errorf("Case #%d is still in force. Lift it first, with `/channel unsuspend` in %s.", c.Number, actor.Names().Channel(c.ChannelID))
	}
	return app.Errorf("Case #%d is still in force. Lift it first, with `/%s`.", c.Number, lifting)
}

func closeAs(c *models.Case, closure caseinfo.Closure, actor app.Actor) {
	c.Closure, c.ClosedBy, c.ClosedAt, c.ActiveUntil = closure, actor.ID, models.At(actor.Now), 0
}

// tell sends a user a DM that is worded for someone without roles.
func (b *Cases) tell(ctx context.Context, actor app.Actor, user permissions.ID, word func(wording.Names) wording.Embed) Delivery {
	ctx, cancel := context.WithTimeout(ctx, dmTimeout)
	defer cancel()
	_, _, err := tell(ctx, b.discord, user, word(wording.For(permissions.Member{ID: user}, actor.Server, actor.Policy, actor.Catalog, actor.Now)))
	return deliveryOf(err)
}
