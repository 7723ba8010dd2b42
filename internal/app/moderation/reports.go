package moderation

import (
	"context"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// A member may make maxReports in any reportWindow.
const (
	maxReports   = 3
	reportWindow = 10 * time.Minute
)

// Report opens a case about a member and posts it, and reports whether the post
// arrived. It does nothing to the member, so it passes no guard: anyone may report
// a moderator.
func (b *Cases) Report(ctx context.Context, actor app.Actor, user permissions.ID, reason string) (c models.Case, notified bool, err error) {
	if err := b.gate.Require(actor, "general.report"); err != nil {
		return c, false, err
	}
	if c, err = newCase(actor, models.CaseReport, user, reason); err != nil {
		return c, false, err
	}
	if user == actor.ID {
		return c, false, app.Refuse(permissions.CodeTarget, "You cannot report yourself.")
	}
	c.State, c.ChannelID = models.CaseDone, actor.Place.Channel
	if err := b.cases.OpenReport(ctx, &c, actor.Now.Add(-reportWindow), checkReportLimit); err != nil {
		return c, false, err
	}
	// No second try: the reporter is told at once if the staff were not.
	notified, _ = b.log.Send(ctx, c.GuildID, casePost(c))
	return c, notified, nil
}

// checkReportLimit counts stored reports, so a restart resets nothing.
func checkReportLimit(recent []models.Case) error {
	if len(recent) < maxReports {
		return nil
	}
	return app.Errorf("You can make %d reports in %s. Try again <t:%d:R>.",
		maxReports, duration.Format(reportWindow), recent[0].OpenedAt.Time().Add(reportWindow).Unix())
}
