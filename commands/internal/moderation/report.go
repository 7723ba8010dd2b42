package moderation

import (
	"fmt"
	"time"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// A member may make maxReports in any reportWindow.
const (
	maxReports   = 3
	reportWindow = 10 * time.Minute
)

// Reports returns /report. It belongs to the general module, so that rules for
// moderation do not close it.
func Reports(s *core.Services) bot.Module {
	m := moderation{Services: s}
	return bot.Module{Name: "general", Commands: []bot.Command{{
		Path: "report", Description: "Report a member to the staff, privately",
		Options: []ui.Option{user("Whom to report"), ui.Required(reason("What happened"))},
		Run:     bot.AllowUnconfigured(m.gated(m.report)), Needs: int64(core.LogNeeds),
	}}}
}

// report does nothing to the member, so it passes no guard: anyone may report a moderator.
func (m moderation) report(scene *ui.Scene) error {
	c, err := sanction.Draft(scene, models.CaseReport, true)
	if err != nil {
		return err
	}
	if c.UserID == scene.Caller.ID {
		return &permissions.Refusal{Code: permissions.CodeTarget, Reason: "You cannot report yourself."}
	}
	c.State, c.ChannelID = models.CaseDone, scene.Request().Place.Channel
	err = m.DB.WriteGuild(scene, c.GuildID, func(tx *gorm.DB) error {
		if err := withinLimit(tx, scene); err != nil {
			return err
		}
		return c.Open(tx)
	})
	if err != nil {
		return err
	}
	panel := ui.Panel{Title: "Report sent", Colour: ui.Good, Footer: fmt.Sprintf("Case #%d", c.Number)}
	// No second try: the reporter is told at once if the staff were not.
	if arrived, _ := m.Post(scene, scene.Policy, sanction.Describe(m.LogNames(scene.Server, scene.Policy), c).Embed()); arrived {
		panel.Say("Thank you. The staff were notified, and can see that it came from you.")
	} else {
		panel.Title, panel.Colour = "Report saved", ui.Careful
		panel.Say("The staff can look it up, but the bot could not notify them. If it is urgent, tell a moderator yourself.")
	}
	panel.Say(phrase.User(c.UserID) + " is not told.")
	return panel.Show(scene.Context)
}

// withinLimit counts the caller's stored reports, so a restart resets nothing.
func withinLimit(tx *gorm.DB, scene *ui.Scene) error {
	var recent []models.Case
	err := tx.Where("guild_id = ? AND moderator_id = ? AND kind = ? AND opened_at > ?",
		scene.Guild(), scene.Caller.ID, models.CaseReport, models.At(scene.Now.Add(-reportWindow))).Order("number").Find(&recent).Error
	if err != nil || len(recent) < maxReports {
		return err
	}
	return bot.Errorf("You can make %d reports in %s. Try again <t:%d:R>.",
		maxReports, duration.Format(reportWindow), recent[0].OpenedAt.Time().Add(reportWindow).Unix())
}
