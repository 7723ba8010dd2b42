package sanction

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"
	"unicode/utf8"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// MaxReason is the most characters that a case's reason holds.
const MaxReason = 1000

// An order is what sets one sanction apart from the others.
type order struct {
	kind    models.CaseKind
	channel permissions.ID
	expires time.Time
	needs   guilds.Permissions // of the bot

	needsReason, needsMember bool

	// check, if set, may refuse before anything is recorded, or add to the case.
	check func(t target, c *models.Case) error
	// do takes the action. audit is the reason for Discord's audit log.
	do func(c models.Case, audit string) error
}

// errUnconfirmed means that a case is still pending, and its job will settle it.
var errUnconfirmed = errors.New("the outcome is not confirmed")

// Reason reads the option "reason".
func Reason(scene *ui.Scene, required bool) (string, error) {
	reason := scene.String("reason")
	switch {
	case required && reason == "":
		return "", bot.Errorf("Give a reason.")
	case utf8.RuneCountInString(reason) > MaxReason:
		return "", bot.Errorf("A reason can have at most %d characters.", MaxReason)
	}
	return reason, nil
}

// Draft returns a case by the caller, from the options "user" and "reason".
func Draft(scene *ui.Scene, kind models.CaseKind, needsReason bool) (models.Case, error) {
	if scene.ID("user") == 0 {
		return models.Case{}, bot.Errorf("Choose a user.")
	}
	reason, err := Reason(scene, needsReason)
	return models.Case{
		GuildID: scene.Guild(), Kind: kind, UserID: scene.ID("user"), Reason: reason,
		ModeratorID: scene.Caller.ID, ModeratorRank: Standing(scene), OpenedAt: models.At(scene.Now),
	}, err
}

// act is the path that every sanction takes.
func (d *Desk) act(scene *ui.Scene, o order) (ui.Panel, error) {
	c, err := Draft(scene, o.kind, o.needsReason)
	if err != nil {
		return ui.Panel{}, err
	}
	c.ChannelID, c.ExpiresAt = o.channel, models.At(o.expires)
	release, err := d.turns.Lock(scene, about(c))
	if err != nil {
		return ui.Panel{}, err
	}
	defer release()

	t, err := d.vet(scene, o, &c)
	if err != nil {
		return ui.Panel{}, err
	}
	if err := d.open(scene, &c); err != nil {
		return ui.Panel{}, err
	}
	dm := d.notify(scene, t, c)
	err = d.carryOut(scene, &c, func() error { return o.do(c, auditReason(scene.Interaction().Member.User.Username, c)) })
	switch {
	case errors.Is(err, errUnconfirmed):
		d.s.Log.Warn("a case stays pending", "guild", c.GuildID, "case", c.Number, "error", err)
		return ui.Panel{}, bot.Errorf("The bot could not confirm whether that took effect. Case #%d stays pending while it finds out; "+
			"see `/cases view` in a minute.", c.Number)
	case err != nil:
		err = d.undone(scene, err, o.needs)
		if !d.takeBack(scene, dm) {
			err = bot.Errorf("%w\n\nThey may have been told by DM already, and the bot could not take that back.", err)
		}
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: title(c), Colour: ui.Good}
	panel.Say(outcome(scene.Names, c))
	panel.Say(reasonLine(c)...)
	panel.Say(dm.status())
	return panel, nil
}

// vet makes every check that comes before the first effect.
func (d *Desk) vet(scene *ui.Scene, o order, c *models.Case) (target, error) {
	t, err := d.guard(scene, c.UserID)
	if err != nil {
		return t, err
	}
	if o.needsMember && !t.present {
		return t, bot.Errorf(wording.NotMember)
	}
	if err := d.foresee(scene, t, o.needs); err != nil {
		return t, err
	}
	if err := d.settleAll(scene, about(*c), o.needs == guilds.BanMembers); err != nil {
		return t, d.undone(scene, err, o.needs)
	}
	if o.check == nil {
		return t, nil
	}
	return t, o.check(t, c)
}

// open stores a case as pending, with the job that will see it to its end. A
// case that has a number is being tried again.
func (d *Desk) open(ctx context.Context, c *models.Case) error {
	c.State = models.CasePending
	return d.s.DB.WriteGuild(ctx, c.GuildID, func(tx *gorm.DB) (err error) {
		if c.Number == 0 {
			err = c.Open(tx)
		} else {
			err = tx.Model(c).Update("state", c.State).Error
		}
		if err != nil {
			return fmt.Errorf("open a case: %w", err)
		}
		return caseJob(*c, d.s.Clock.Now().Add(settleAfter)).Schedule(tx)
	})
}

// carryOut takes a pending case's action and closes the case. It returns the
// action's error if that certainly failed, or else errUnconfirmed or nil.
func (d *Desk) carryOut(ctx context.Context, c *models.Case, do func() error) error {
	err := do()
	if _, turnedDown := errors.AsType[*permissions.Refusal](err); turnedDown || rest.Refused(err) {
		if err := d.conclude(ctx, c, models.CaseFailed); err != nil {
			d.s.Log.Warn("a failed case stays pending", "guild", c.GuildID, "case", c.Number, "error", err)
		}
		return err
	}
	if err != nil {
		// The answer was lost. A no is not final yet: the request may be on its way.
		if happened, _ := d.happened(ctx, *c); happened {
			err = nil
		}
	}
	if err == nil {
		err = d.conclude(ctx, c, models.CaseDone)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", errUnconfirmed, err)
	}
	return nil
}

// shortening refuses a sanction that would end before the one in force, unless
// the caller may run the command that lifts it. A zero end is never.
func (d *Desk) shortening(scene *ui.Scene, was, will time.Time, lift permissions.Pattern) error {
	if will.IsZero() || !was.IsZero() && !will.Before(was) {
		return nil
	}
	return d.s.Require(scene.Policy, lift, scene.Caller, scene.Request().Place)
}

// auditReason is what Discord's audit log gets. The mark comes before the part
// that Discord may cut.
func auditReason(moderator string, c models.Case) string {
	return moderator + " " + mark(c) + " " + cmp.Or(c.Reason, "no reason given")
}
