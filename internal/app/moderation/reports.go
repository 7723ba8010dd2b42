package moderation

import (
	"context"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// A member may make maxReports in any reportWindow.
const (
	maxReports   = 3
	reportWindow = 10 * time.Minute
)

// Report opens a case about a member and posts it, and returns where the post arrived.
// It does nothing to the member, so it passes no guard: anyone may report a moderator.
func (b *Cases) Report(ctx context.Context, actor app.Actor, r Request) (models.Case, stafflog.Destination, error) {
	if err := b.gate.Require(actor, ReportCommand); err != nil {
		return models.Case{}, 0, err
	}
	c, err := newCase(actor, models.CaseReport, r.User, r.Reason)
	if err != nil {
		return c, 0, err
	}
	if r.User == actor.ID {
		return c, 0, app.Refuse(permissions.CodeTarget, "You cannot report yourself.")
	}
	c.State, c.ChannelID, c.Message = models.CaseDone, actor.Place.Channel, r.Message
	c.UserName = b.usernames.One(ctx, c.GuildID, c.UserID)
	if err := b.cases.OpenReport(ctx, &c, actor.Now.Add(-reportWindow), checkReportLimit); err != nil {
		return c, 0, err
	}
	// No second try: the reporter is told at once if the staff were not.
	sent, _ := b.log.SendAbout(ctx, c.GuildID, keptFrom(c), casePost(c))
	if sent.To == stafflog.LogChannel {
		c.PostChannelID, c.PostMessageID = sent.Channel, sent.Message
		if err := b.cases.SavePost(ctx, c); err != nil {
			b.logger.Warn("cannot record a report's post", "guild", c.GuildID, "case", c.Number, "error", err)
		}
	}
	return c, sent.To, nil
}

// checkReportLimit counts stored reports, so a restart resets nothing.
func checkReportLimit(recent []models.Case) error {
	if len(recent) < maxReports {
		return nil
	}
	return app.Errorf("You can make %d reports in %s. Try again <t:%d:R>.",
		maxReports, duration.Format(reportWindow), recent[0].OpenedAt.Time().Add(reportWindow).Unix())
}

// CloseReport resolves or dismisses an open report, updates its post, and tells the reporter.
func (b *Cases) CloseReport(ctx context.Context, actor app.Actor, number int64, closure caseinfo.Closure) (analysis.CaseHistory, Delivery, error) {
	if err := b.gate.Require(actor, editCommand); err != nil {
		return analysis.CaseHistory{}, 0, err
	}
	h, err := b.update(ctx, actor, number, func(c *models.Case) error {
		switch {
		case c.Kind != models.CaseReport || closure == caseinfo.Voided:
			return app.Errorf("Only a report can be resolved or dismissed.")
		case c.Closure != "":
			return app.Errorf("Report #%d was %s already, by %s.", c.Number, c.Closure, actor.Names().Author(c.ClosedBy))
		}
		closeAs(c, closure, actor)
		return nil
	})
	if err != nil {
		return h, 0, err
	}
	b.updatePost(ctx, actor, h)
	return h, b.tell(ctx, actor, h.ModeratorID, func(names wording.Names) wording.Embed { return names.ReportClosedDM(h.Case) }), nil
}

// updatePost takes the buttons off the post of a report that is closed. The case stands
// if that fails, and the buttons then say so.
func (b *Cases) updatePost(ctx context.Context, actor app.Actor, h analysis.CaseHistory) {
	if h.PostMessageID == 0 {
		return
	}
	post := wording.ForLog(actor.Server, actor.Policy, actor.Catalog, actor.Now).PostIn(h.PostChannelID, h)
	if err := b.discord.Edit(ctx, h.PostChannelID, h.PostMessageID, post.Message()); err != nil {
		b.logger.Warn("cannot update a report's post", "guild", h.GuildID, "case", h.Number, "error", err)
	}
}
