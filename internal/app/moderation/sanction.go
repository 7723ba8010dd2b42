package moderation

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// An action is what sets one sanction apart from the others.
type action struct {
	command     permissions.Pattern // which it is gated as
	kind        models.CaseKind
	channel     permissions.ID     // where a suspension holds
	needs       guilds.Permissions // of the bot
	needsMember bool

	// check, if set, may refuse before anything is recorded, or add to the case.
	check func(t target, c *models.Case) error
	// do takes the action. auditReason is for Discord's audit log.
	do func(c models.Case, auditReason string) error
}

// errUnconfirmed means that a case is still pending, and its job will settle it.
var errUnconfirmed = errors.New("the outcome is not confirmed")

// act is the path that every sanction takes.
func (s *Sanctions) act(ctx context.Context, actor app.Actor, r Request, a action) (Result, error) {
	if err := s.gate.Require(actor, a.command); err != nil {
		return Result{}, err
	}
	c, err := newCase(actor, a.kind, r.User, r.Reason)
	if err != nil {
		return Result{}, err
	}
	c.ChannelID, c.Message = a.channel, r.Message
	if r.Duration != 0 {
		c.ExpiresAt = models.At(actor.Now.Add(r.Duration))
	}

	unlock, err := s.people.Lock(ctx, about(c))
	if err != nil {
		return Result{}, err
	}
	defer unlock()

	t, err := s.checkAll(ctx, actor, a, &c)
	if err != nil {
		return Result{}, err
	}
	c.Notice = firstNotice(t, r.Silent)
	if err := s.open(ctx, &c); err != nil {
		return Result{}, err
	}
	dm := s.sendDM(ctx, actor, t, c)
	err = s.carryOut(ctx, &c, func() error { return a.do(c, auditReason(actor.Name, c)) })
	switch {
	case errors.Is(err, errUnconfirmed):
		s.logger.Warn("a case stays pending", "guild", c.GuildID, "case", c.Number, "error", err)
		return Result{}, app.Errorf("The bot could not confirm whether that took effect. Case #%d stays pending while it finds out; "+
			"see `/cases view` in a minute.", c.Number)
	case err != nil:
		err = s.nothingDone(actor, err, a.needs)
		if !s.takeBack(ctx, dm) {
			err = app.Errorf("%w\n\nThey may have been told by DM already, and the bot could not take that back.", err)
		}
		return Result{}, err
	}
	totals, _ := s.cases.Totals(ctx, Filter{User: c.UserID}.readBy(actor)) // the sanction stands without its count
	return Result{
		Case: c, DM: dm.delivery(), Nth: totals[c.Kind],
		Administrator: actor.Server.Permissions(t.ID, t.Roles).Has(guilds.Administrator),
	}, nil
}

// checkAll makes every check that comes before the first effect.
func (s *Sanctions) checkAll(ctx context.Context, actor app.Actor, a action, c *models.Case) (target, error) {
	t, err := s.guard(ctx, actor, c.UserID)
	if err != nil {
		return t, err
	}
	if a.channel != 0 {
		if err := s.gate.GuardStaff(actor, a.command, c.UserID); err != nil {
			return t, err
		}
	}
	if a.needsMember && !t.present {
		return t, app.Errorf(wording.NotMember)
	}
	if err := foresee(actor, t, a.needs); err != nil {
		return t, err
	}
	if err := s.settleAll(ctx, about(*c), a.needs == guilds.BanMembers); err != nil {
		return t, s.nothingDone(actor, err, a.needs)
	}
	if a.check != nil {
		if err := a.check(t, c); err != nil {
			return t, err
		}
	}
	c.UserName = t.Name
	if !t.present {
		c.UserName = s.usernames.One(ctx, c.GuildID, c.UserID)
	}
	return t, s.noteReplaced(ctx, actor, t, c)
}

// open stores a case as pending, with the job that will see it to its end.
func (s *Sanctions) open(ctx context.Context, c *models.Case) error {
	return s.cases.OpenPending(ctx, c, s.gate.Now().Add(settleAfter))
}

// carryOut takes a pending case's action and closes the case. It returns the
// action's error if that certainly failed, or else errUnconfirmed or nil.
func (s *Sanctions) carryOut(ctx context.Context, c *models.Case, do func() error) error {
	err := do()
	if _, turnedDown := errors.AsType[*permissions.Refusal](err); turnedDown || rest.Refused(err) {
		if err := s.close(ctx, c, models.CaseFailed); err != nil {
			s.logger.Warn("a failed case stays pending", "guild", c.GuildID, "case", c.Number, "error", err)
		}
		return err
	}
	if err != nil {
		// The answer was lost. A no is not final yet: the request may be on its way.
		if happened, _ := s.happened(ctx, *c); happened {
			err = nil
		}
	}
	if err == nil {
		err = s.close(ctx, c, models.CaseDone)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", errUnconfirmed, err)
	}
	return nil
}

// auditReason is what Discord's audit log gets. The mark comes before the part
// that Discord may cut.
func auditReason(moderator string, c models.Case) string {
	return moderator + " " + mark(c) + " " + cmp.Or(phrase.ReplacePicks(c.Reason, phrase.Pick.Plain), "no reason given")
}
