package sanction

import (
	"context"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/duration"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

// Recount returns Describe as of now: a sanction that was cut short says so, in
// place of an end that no longer holds. With an error comes plain Describe.
func (d *Desk) Recount(ctx context.Context, c models.Case) (Entry, error) {
	sequel, err := d.sequel(ctx, c)
	switch {
	case sequel == "":
		return described(c), err
	case c.ExpiresAt != 0:
		sequel += " It was to last " + duration.Format(c.ExpiresAt.Time().Sub(c.OpenedAt.Time())) + "."
	}
	c.ExpiresAt = 0
	return func(names wording.Names) ui.Panel {
		panel := Describe(names, c)
		panel.Lines = slices.Insert(panel.Lines, 1, sequel)
		return panel
	}, nil
}

// sequel says what cut a sanction short, if the bot knows of anything.
func (d *Desk) sequel(ctx context.Context, c models.Case) (string, error) {
	lifting := map[models.CaseKind]models.CaseKind{
		models.CaseBan: models.CaseUnban, models.CaseTimeout: models.CaseUntimeout, models.CaseSuspend: models.CaseUnsuspend,
	}[c.Kind]
	if lifting == "" || c.State != models.CaseDone {
		return "", nil
	}
	runsAt := func(t models.Unix) bool { return c.ExpiresAt == 0 || t < c.ExpiresAt }
	var next models.Case
	found := d.cases(ctx, about(c)).Where("number > ? AND state = ? AND kind IN ? AND channel_id = ?",
		c.Number, models.CaseDone, []models.CaseKind{c.Kind, lifting}, c.ChannelID).Order("number").Limit(1).Find(&next)
	switch {
	case found.Error != nil:
		return "", found.Error
	case found.RowsAffected > 0 && runsAt(next.OpenedAt):
		fate := "Replaced"
		if next.Kind == lifting {
			fate = "Lifted"
		}
		return fmt.Sprintf("**%s** by case #%d on %s.", fate, next.Number, phrase.Time(next.OpenedAt.Time())), nil
	case c.Kind == models.CaseBan && c.ExpiresAt != 0 && found.RowsAffected == 0:
		// A timer that runs out leaves a case, so one that is just gone was cancelled.
		if timed, err := d.timedBan(ctx, about(c)); timed != nil || err != nil {
			return "", err
		}
		return "**Lifted or replaced** outside this bot.", nil
	}
	return "", nil
}
