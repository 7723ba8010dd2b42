package moderation

import (
	"context"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// confirmPatience bounds the wait for Discord to confirm what the records say is in force.
const confirmPatience = time.Second

// liftedBy gives the kind of case that ends each kind of lasting sanction.
var liftedBy = map[models.CaseKind]models.CaseKind{
	models.CaseBan: models.CaseUnban, models.CaseTimeout: models.CaseUntimeout, models.CaseSuspend: models.CaseUnsuspend,
}

// history finds whether a sanction still holds, or else what cut it short. With an
// error it still returns the case.
func (b *Cases) history(ctx context.Context, actor app.Actor, c models.Case) (analysis.CaseHistory, error) {
	h := analysis.CaseHistory{Case: c}
	aboutReader := c.UserID == actor.ID // who must not learn of a silent case through this one
	if aboutReader {
		h.Replaces, h.ReplacedEnd = 0, 0
	}
	if c.ActiveUntil > models.At(actor.Now) {
		h.InForce = len(b.stillInForce(ctx, actor, []models.Case{c})) > 0
		h.EndedOutside = !h.InForce
	}
	lifting, lasts := liftedBy[c.Kind]
	if h.InForce || !lasts || c.State != models.CaseDone {
		return h, nil
	}
	next, err := b.cases.Next(ctx, c, c.Kind, lifting)
	if next != nil && (next.Notice != "" || !aboutReader) && (c.ExpiresAt == 0 || next.OpenedAt < c.ExpiresAt) {
		h.EndedBy = next
	}
	return h, err
}

// stillInForce returns those of some active cases that are not found to have been lifted
// unseen, as while the bot was down. It corrects the records of the others.
func (b *Cases) stillInForce(ctx context.Context, actor app.Actor, cases []models.Case) []models.Case {
	asking, cancel := context.WithTimeout(ctx, confirmPatience)
	defer cancel()
	var (
		gone   = make([]bool, len(cases))
		checks errgroup.Group
	)
	for i, c := range cases {
		checks.Go(func() error {
			if gone[i] = b.foundGone(asking, actor, c); gone[i] {
				return b.cases.EndOutside(ctx, c)
			}
			return nil
		})
	}
	if err := checks.Wait(); err != nil {
		b.logger.Warn("cannot record that a sanction has ended", "guild", actor.Server.ID, "error", err)
	}
	var left []models.Case
	for i, c := range cases {
		if !gone[i] {
			left = append(left, c)
		}
	}
	return left
}

func (b *Cases) foundGone(ctx context.Context, actor app.Actor, c models.Case) bool {
	if c.Kind != models.CaseSuspend {
		return goneFromDiscord(ctx, b.discord, actor.Server, c)
	}
	policy, err := b.gate.Policy(ctx, c.GuildID) // the actor's may be older than the case
	return err == nil && policy.Rule(suspensionOf(c).Key()) == nil
}

// goneFromDiscord reports whether Discord says that a ban or timeout holds no more.
func goneFromDiscord(ctx context.Context, discord *rest.Client, guild *guilds.Guild, c models.Case) bool {
	switch {
	case c.Kind == models.CaseBan && guild.BotPermissions().Has(guilds.BanMembers):
		_, banned, err := discord.Banned(ctx, c.GuildID, c.UserID)
		return err == nil && !banned
	case c.Kind == models.CaseTimeout:
		member, err := discord.Member(ctx, c.GuildID, c.UserID) // a timeout outlasts leaving
		return err == nil && member.TimedOutUntil.Sub(c.ExpiresAt.Time()).Abs() > time.Minute
	}
	return false
}

// Record is a member's history in brief.
type Record struct {
	Totals  map[models.CaseKind]int // of the cases that count
	InForce []models.Case
}

// Record sums up a member's cases.
func (b *Cases) Record(ctx context.Context, actor app.Actor, user permissions.ID) (Record, error) {
	const mostInForce = 25
	if err := b.gate.Require(actor, SearchCommand); err != nil {
		return Record{}, err
	}
	q := Filter{User: user}.readBy(actor)
	totals, err := b.cases.Totals(ctx, q)
	if err != nil {
		return Record{}, err
	}
	q.ActiveAt, q.NoReports = models.At(actor.Now), true
	active, err := b.cases.List(ctx, q, 0, mostInForce)
	return Record{totals, b.stillInForce(ctx, actor, active)}, err
}

// Active is Search for the open reports, which come first, and the sanctions in force.
func (b *Cases) Active(ctx context.Context, actor app.Actor, page, pageSize int) (Found, error) {
	for _, command := range []permissions.Pattern{ActiveCommand, SearchCommand} {
		if err := b.gate.Require(actor, command); err != nil {
			return Found{}, err
		}
	}
	q := Filter{}.readBy(actor)
	q.ActiveAt = models.At(actor.Now)
	const tries = 3 // to fill a page from which some are found to be gone
	for try := 1; ; try++ {
		found, err := b.page(ctx, q, page, pageSize)
		left := b.stillInForce(ctx, actor, found.Cases)
		if gone := len(found.Cases) - len(left); gone == 0 || try == tries {
			return Found{left, found.Total - gone}, err
		}
	}
}
