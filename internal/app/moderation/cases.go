package moderation

import (
	"cmp"
	"context"
	"log/slog"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Cases reads and edits cases, and takes reports.
type Cases struct {
	gate   *app.Gate
	cases  storage.Cases
	log    *stafflog.Log
	logger *slog.Logger
}

// NewCases returns the use cases of the cases in a store.
func NewCases(gate *app.Gate, cases storage.Cases, log *stafflog.Log, logger *slog.Logger) *Cases {
	return &Cases{gate, cases, log, logger}
}

// Filter narrows a search. Its zero fields do not.
type Filter struct {
	User, Moderator permissions.ID
	Kind            models.CaseKind
}

// Kinds lists the kinds of case.
func Kinds() []models.CaseKind {
	return []models.CaseKind{
		models.CaseBan, models.CaseUnban, models.CaseKick, models.CaseTimeout, models.CaseUntimeout,
		models.CaseWarn, models.CaseSuspend, models.CaseUnsuspend, models.CaseReport,
	}
}

func (f Filter) readBy(actor app.Actor) storage.CaseQuery {
	return storage.CaseQuery{Guild: actor.Server.ID, Reader: actor.ID, User: f.User, Moderator: f.Moderator, Kind: f.Kind}
}

// Found is one page of a search, newest first.
type Found struct {
	Cases []models.Case
	Total int // on all pages
}

// Search returns a page of the cases that match, counting from 0. Past the last
// page, it returns the last.
func (b *Cases) Search(ctx context.Context, actor app.Actor, f Filter, page, pageSize int) (Found, error) {
	if err := b.gate.Require(actor, "moderation.cases.search"); err != nil {
		return Found{}, err
	}
	if f.Kind != "" && !slices.Contains(Kinds(), f.Kind) {
		return Found{}, app.Errorf("There is no such type of case. Pick one from the list.")
	}
	total, err := b.cases.Count(ctx, f.readBy(actor))
	if err != nil || total == 0 {
		return Found{}, err
	}
	page = min(max(page, 0), (total-1)/pageSize)
	cases, err := b.cases.List(ctx, f.readBy(actor), page*pageSize, pageSize)
	return Found{cases, total}, err
}

// View returns a case, with what has become of it.
func (b *Cases) View(ctx context.Context, actor app.Actor, number int64) (analysis.CaseHistory, error) {
	if err := b.gate.Require(actor, "moderation.cases.view"); err != nil {
		return analysis.CaseHistory{}, err
	}
	c, err := b.cases.Find(ctx, Filter{}.readBy(actor), number)
	if c == nil {
		return analysis.CaseHistory{}, cmp.Or(err, noSuchCase(number))
	}
	return b.history(ctx, *c)
}

// EditReason changes a case's reason and tells the log channel. It also returns the
// reason that the case had.
func (b *Cases) EditReason(ctx context.Context, actor app.Actor, number int64, reason string) (h analysis.CaseHistory, former string, err error) {
	if err := cmp.Or(b.gate.Require(actor, "moderation.cases.edit"), app.RequireReason(reason)); err != nil {
		return h, "", err
	}
	c, err := b.cases.Update(ctx, Filter{}.readBy(actor), number, func(c *models.Case) error {
		former = c.Reason
		c.Reason, c.EditedBy, c.EditedAt = reason, actor.ID, models.At(actor.Now)
		return checkEditable(actor, *c)
	})
	if err != nil || c == nil {
		return h, "", cmp.Or(err, noSuchCase(number))
	}
	if h, err = b.history(ctx, *c); err != nil {
		b.logger.Warn("an edited case is shown without what followed it", "guild", c.GuildID, "case", c.Number, "error", err)
	}
	b.log.Announce(ctx, c.GuildID, func(names wording.Names) wording.Embed { return names.EditedCase(h, former) })
	return h, former, nil
}

// SuspensionReason returns the current reason of one of the actor's own suspensions.
// It is empty if that cannot be read.
func (b *Cases) SuspensionReason(ctx context.Context, actor app.Actor, s permissions.Suspension) string {
	if s.Member != actor.ID {
		return ""
	}
	c, _ := b.cases.Get(ctx, actor.Server.ID, s.Case)
	return c.Reason
}

func noSuchCase(number int64) error {
	return app.Errorf("There is no case #%d to show. `/cases search` lists them.", number)
}

// checkEditable refuses a case that is not the actor's to reword.
func checkEditable(actor app.Actor, c models.Case) error {
	switch {
	case c.UserID == actor.ID:
		return app.Refuse(permissions.CodeAuthority, "Nobody can edit a case about themselves.")
	case c.ModeratorID == actor.ID:
		return nil
	case c.Kind == models.CaseReport:
		return app.Refuse(permissions.CodeAuthority, "A report is in the words of whoever made it, so nobody else can edit it.")
	case actor.Bypasses(), permissions.Rank(c.ModeratorRank) < actor.Rank():
		return nil
	}
	return app.Refuse(permissions.CodeAuthority, "You can edit only your own cases, and those opened at a rank below yours.")
}

// liftedBy gives the kind of case that ends each kind of lasting sanction.
var liftedBy = map[models.CaseKind]models.CaseKind{
	models.CaseBan: models.CaseUnban, models.CaseTimeout: models.CaseUntimeout, models.CaseSuspend: models.CaseUnsuspend,
}

// history finds what cut a sanction short, if the bot knows of anything. With an
// error it still returns the case.
func (b *Cases) history(ctx context.Context, c models.Case) (analysis.CaseHistory, error) {
	h := analysis.CaseHistory{Case: c}
	lifting, lasts := liftedBy[c.Kind]
	if !lasts || c.State != models.CaseDone {
		return h, nil
	}
	next, err := b.cases.Next(ctx, c, c.Kind, lifting)
	switch {
	case err != nil:
		return h, err
	case next != nil && (c.ExpiresAt == 0 || next.OpenedAt < c.ExpiresAt):
		h.EndedBy = next
	case next == nil && c.Kind == models.CaseBan && c.ExpiresAt != 0:
		// A timer that runs out leaves a case, so one that is just gone was cancelled.
		timed, err := b.cases.TimedBan(ctx, c.GuildID, c.UserID)
		h.EndedOutside = timed == nil && err == nil
		return h, err
	}
	return h, nil
}
