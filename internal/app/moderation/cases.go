package moderation

import (
	"cmp"
	"context"
	"log/slog"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// The commands that other controls are gated as.
const (
	ViewCommand   permissions.Pattern = "moderation.cases.view"
	SearchCommand permissions.Pattern = "moderation.cases.search"
	ActiveCommand permissions.Pattern = "moderation.cases.active"
	WarnCommand   permissions.Pattern = "moderation.warn"
	ReportCommand permissions.Pattern = "general.report"
	editCommand                       = wording.CasesEdit
)

// Cases reads and edits cases, and takes reports.
type Cases struct {
	gate      *app.Gate
	cases     storage.Cases
	held      storage.PendingEdits
	discord   *rest.Client
	usernames *app.Usernames
	log       *stafflog.Log
	logger    *slog.Logger
}

// NewCases returns the use cases of the cases in a store.
func NewCases(
	gate *app.Gate, cases storage.Cases, held storage.PendingEdits, discord *rest.Client, usernames *app.Usernames, log *stafflog.Log, logger *slog.Logger,
) *Cases {
	return &Cases{gate, cases, held, discord, usernames, log, logger}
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
		models.CaseWarn, models.CaseSuspend, models.CaseUnsuspend, models.CaseReport, models.CaseNote,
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
	if err := b.gate.Require(actor, SearchCommand); err != nil {
		return Found{}, err
	}
	if f.Kind != "" && !slices.Contains(Kinds(), f.Kind) {
		return Found{}, app.Errorf("There is no such type of case. Pick one from the list.")
	}
	return b.page(ctx, f.readBy(actor), page, pageSize)
}

func (b *Cases) page(ctx context.Context, q storage.CaseQuery, page, pageSize int) (Found, error) {
	total, err := b.cases.Count(ctx, q)
	if err != nil || total == 0 {
		return Found{}, err
	}
	page = min(max(page, 0), (total-1)/pageSize)
	cases, err := b.cases.List(ctx, q, page*pageSize, pageSize)
	return Found{cases, total}, err
}

// View returns a case, with what has become of it.
func (b *Cases) View(ctx context.Context, actor app.Actor, number int64) (analysis.CaseHistory, error) {
	if err := b.gate.Require(actor, ViewCommand); err != nil {
		return analysis.CaseHistory{}, err
	}
	c, err := b.cases.Find(ctx, Filter{}.readBy(actor), number)
	if c == nil {
		return analysis.CaseHistory{}, cmp.Or(err, noSuchCase(number))
	}
	return b.history(ctx, actor, *c)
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

// OwnWarnings returns the warnings that the actor was told of, newest first. It is empty
// if they cannot be read.
func (b *Cases) OwnWarnings(ctx context.Context, actor app.Actor) []models.Case {
	warnings, _ := b.cases.ToldWarnings(ctx, actor.Server.ID, actor.ID)
	return warnings
}

func noSuchCase(number int64) error {
	return app.Errorf("There is no case #%d to show. `/cases search` lists them.", number)
}
