//go:build unix

package e2e

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// moment matches a printed time.Time.
var moment = regexp.MustCompile(`\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \+0000 UTC`)

// sinceV2 starts the lines for what the first release did not store of a case.
const sinceV2 = "  v2 "

var linesSinceV2 = regexp.MustCompile(`(?m)^` + sinceV2 + `.*\n`)

// contents lists all that the recordedWorld's database holds, as this release reads it.
// IDs are given by name, and times in days from the first edit, so the same
// steps give the same text at any time and on either database.
func (s recordedWorld) contents() string {
	s.T.Helper()
	db, store := s.open()
	var text strings.Builder
	line := func(format string, values ...any) { fmt.Fprintf(&text, format+"\n", values...) }

	var start time.Time
	for _, g := range rows[models.Guild](s, db, "id") {
		line("server %s version=%d announced=%d removed=%s", g.ID, g.Version, g.Announced, g.RemovedAt.Time())
		policy := get(store.Policy(s.T.Context(), g.ID))(s.T)
		for _, rule := range permissions.Rules[permissions.Rule](policy) {
			stamp := policy.Stamp(rule.Key())
			line("  rule %s by=%s at=%s", describe(rule), stamp.By, stamp.At)
		}
		entries, _, err := store.Audit(s.T.Context(), permissions.AuditQuery{Guild: g.ID})
		must(s.T, err)
		for _, e := range slices.Backward(entries) {
			if start.IsZero() {
				start = e.At
			}
			line("  change #%d %q by=%s at=%s undoes=%d", e.Number, e.Action, e.By, e.At, e.Undoes)
			for _, change := range e.Changes {
				line("    %s -> %s", describe(change.Before), describe(change.After))
			}
		}
	}
	for _, c := range rows[models.Case](s, db, "guild_id, number") {
		line("case %s #%d %s %s user=%s by=%s rank=%d channel=%s reason=%q opened=%s expires=%s told=%t edited=%s,%s",
			c.GuildID, c.Number, c.Kind, c.State, c.UserID, c.ModeratorID, c.ModeratorRank, c.ChannelID, c.Reason,
			c.OpenedAt.Time(), c.ExpiresAt.Time(), c.DMChannelID != 0 && c.DMMessageID != 0, c.EditedBy, c.EditedAt.Time())
		if c.EarlierBan != nil {
			line("  over the ban %q", *c.EarlierBan)
		}
		line(sinceV2+"names=%s,%s source=%q,%t notice=%q replaces=%d,%s active=%t closure=%q,%s,%q posted=%t",
			c.UserName, c.ModeratorName, c.Source, c.SourceID != 0, c.Notice, c.Replaces, c.ReplacedEnd.Time(),
			c.ActiveUntil > 0, c.Closure, c.ClosedBy, c.ClosingReason, c.PostMessageID != 0)
		if m := c.Message; m != nil {
			line(sinceV2+"message in %s: %q", m.ChannelID, m.Text)
		}
	}
	for _, l := range rows[storage.ThreadLock](s, db, "thread_id") {
		line("thread lock %s %s in %s ends=%s", l.GuildID, l.ThreadID, l.ChannelID, l.EndsAt.Time())
	}
	for _, m := range rows[storage.TimedSlowmode](s, db, "channel_id") {
		line("slowmode %s %s %d then %d ends=%s", m.GuildID, m.ChannelID, m.Seconds, m.FormerSeconds, m.EndsAt.Time())
	}
	for _, p := range rows[models.ModProfile](s, db, "guild_id, user_id") {
		line("profile %s %s %q", p.GuildID, p.UserID, p.Name)
	}
	for _, l := range rows[storage.Lock](s, db, "channel_id") {
		line("lock %s %s by=%s ends=%s roles=%v", l.GuildID, l.ChannelID, l.LockerID, l.EndsAt.Time(), l.Roles)
	}
	for _, b := range rows[storage.Baseline](s, db, "channel_id, subject_id") {
		line("baseline %s %s %s member=%t existed=%t held=%#x allowed=%#x denied=%#x absent=%t",
			b.GuildID, b.ChannelID, b.SubjectID, b.IsMember, b.Existed, int64(b.Held), int64(b.Allowed), int64(b.Denied), b.Absent)
	}
	for _, c := range rows[storage.StuckChannel](s, db, "channel_id") {
		line("stuck %s %s", c.GuildID, c.ChannelID)
	}
	for _, j := range rows[storage.Job](s, db, "guild_id, kind, target_id") {
		line("job %s %s target=%s due=%s failed=%t", j.GuildID, j.Kind, j.TargetID, j.DueAt.Time(), j.Failures > 0)
	}
	for _, p := range rows[storage.PendingImport](s, db, "guild_id, user_id") {
		line("upload %s %s numbered=%t %q", p.GuildID, p.UserID, p.ID != 0, p.Content)
	}
	for _, state := range rows[storage.BotState](s, db, "id") {
		line("maintenance %t", state.Maintenance)
	}
	return s.generalize(text.String(), start)
}

func rows[Row any](s recordedWorld, db *models.DB, order string) (all []Row) {
	s.T.Helper()
	must(s.T, db.Read(s.T.Context()).Order(order).Find(&all).Error)
	return all
}

func describe(rule permissions.Rule) string {
	if rule == nil {
		return "none"
	}
	return strings.TrimPrefix(fmt.Sprintf("%T%+v", rule, rule), "permissions.")
}

func (s recordedWorld) generalize(text string, start time.Time) string {
	for name, id := range s.ids {
		text = strings.ReplaceAll(text, id.String(), name)
	}
	return moment.ReplaceAllStringFunc(text, func(printed string) string {
		const day = 24 * time.Hour
		at := get(time.Parse("2006-01-02 15:04:05 -0700 MST", printed))(s.T)
		if at.IsZero() {
			return "never"
		}
		return fmt.Sprintf("day%+d", at.Sub(start).Round(day)/day)
	})
}
