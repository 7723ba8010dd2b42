package storage

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// An importBatch is some Tux cases, and what is to be written for them.
type importBatch struct {
	guild    snowflake.ID
	cases    []*TuxCase
	renumber bool
	highest  int64 // of the numbers given out, which a dry run cannot read back

	added     []AddedCase
	displaced []*TuxCase // their numbers are taken
	updated   map[int64]bool
	edited    []models.Case  // each as it is to be
	untimed   []snowflake.ID // users whose unban timer goes
	timed     []*TuxCase     // bans whose timer is then set
}

func (b *importBatch) plan(db *gorm.DB) error {
	var ids, numbers, taken []int64
	var users []snowflake.ID
	for _, c := range b.cases {
		ids, numbers = append(ids, c.SourceID), append(numbers, c.Number)
		if c.Latest {
			users = append(users, c.UserID)
		}
	}
	stored := db.Model(&models.Case{}).Where("guild_id = ?", b.guild).Session(&gorm.Session{})
	briefly := stored.Select("guild_id, number, kind, user_id, source, source_id, opened_at, expires_at, active_until, closure").Session(&gorm.Session{})
	var known, related []models.Case
	var highest int64
	err := cmp.Or(
		briefly.Where("source = ? AND source_id <> 0 AND source_id IN ?", caseinfo.FromTux, ids).Find(&known).Error,
		briefly.Where("user_id IN ? AND state = ?", users, models.CaseDone).
			Where("NOT (source = ? AND active_until = 0)", caseinfo.FromTux).Find(&related).Error,
		stored.Where("number IN ?", numbers).Pluck("number", &taken).Error,
		stored.Select("coalesce(max(number), 0)").Scan(&highest).Error,
	)
	if err != nil {
		return err
	}
	byID, byUser := map[int64]models.Case{}, map[snowflake.ID][]models.Case{}
	for _, c := range known {
		byID[c.SourceID] = c
	}
	for _, c := range related {
		byUser[c.UserID] = append(byUser[c.UserID], c)
	}

	b.highest, b.updated = max(b.highest, highest), map[int64]bool{}
	for _, c := range b.cases {
		switch old, isKnown := byID[c.SourceID]; {
		case isKnown:
			b.follow(c, old)
		case b.renumber:
			b.add(c, b.highest+1, byUser[c.UserID])
		case c.Number == 0 || slices.Contains(taken, c.Number):
			b.displaced = append(b.displaced, c)
		default:
			b.add(c, c.Number, byUser[c.UserID])
		}
	}
	return nil
}

// follow voids, ends or moves the end of a case that an earlier import added.
func (b *importBatch) follow(c *TuxCase, old models.Case) {
	next := old
	next.Closure = cmp.Or(old.Closure, c.Closure)
	switch {
	case old.ActiveUntil == 0:
	case c.InForce && c.Kind == old.Kind:
		next.ExpiresAt, next.ActiveUntil = c.ExpiresAt, activeUntil(c.Case)
	default:
		next.ActiveUntil = 0
	}
	if next == old {
		return
	}
	b.edit(next)
	if old.Kind == models.CaseBan && old.ActiveUntil != 0 {
		b.untimed = append(b.untimed, old.UserID)
		if next.ActiveUntil != 0 && c.timedBan() {
			b.timed = append(b.timed, c)
		}
	}
}

// add plans a new case. Unless it yields to one of its user's, Tux's latest ends those.
func (b *importBatch) add(c *TuxCase, number int64, ofUser []models.Case) {
	added := AddedCase{TuxCase: c, StoredAs: number}
	rivals := slices.DeleteFunc(slices.Clone(ofUser), func(other models.Case) bool {
		return !c.Latest || LastingKind(other.Kind) != LastingKind(c.Kind)
	})
	if i := slices.IndexFunc(rivals, c.yieldsTo); i >= 0 {
		added.YieldsTo = rivals[i].Number
	}
	b.added, b.highest = append(b.added, added), max(b.highest, number)
	if !c.Latest || added.YieldsTo != 0 {
		return
	}
	for _, rival := range rivals {
		if rival.ActiveUntil != 0 {
			rival.ActiveUntil = 0
			b.edit(rival)
		}
	}
	if LastingKind(c.Kind) == models.CaseBan {
		b.untimed = append(b.untimed, c.UserID)
	}
	if c.InForce && c.timedBan() {
		b.timed = append(b.timed, c)
	}
}

// yieldsTo reports whether a stored case about the same sanction has the last word: one
// that came later, or a ban in force that a timed one would cut short.
func (c *TuxCase) yieldsTo(other models.Case) bool {
	apart := max(other.OpenedAt-c.OpenedAt, c.OpenedAt-other.OpenedAt)
	// While both bots run, this one records Tux's bans from Discord's audit log.
	sameBan := other.Source == caseinfo.FromDiscord && other.Kind == c.Kind && LastingKind(c.Kind) == models.CaseBan && apart <= sameMoment
	if other.Source == caseinfo.FromTux || sameBan {
		return false
	}
	return other.OpenedAt >= c.OpenedAt || c.timedBan() && other.ActiveUntil != 0 && other.OpenedAt >= c.LastLifted
}

// edit plans a change to a stored case.
func (b *importBatch) edit(c models.Case) {
	b.edited, b.updated[c.Number] = append(b.edited, c), true
}

func (b *importBatch) write(tx *gorm.DB) error {
	for _, c := range b.edited {
		columns := []string{"active_until", "expires_at"}
		if c.Closure != "" { // a case that is voided and replaced is edited twice
			columns = append(columns, "closure")
		}
		if err := tx.Select(columns).Updates(&c).Error; err != nil {
			return err
		}
	}
	if err := tx.Where("guild_id = ? AND kind = ? AND target_id IN ?", b.guild, JobUnban, b.untimed).Delete(&Job{}).Error; err != nil {
		return err
	}
	for bans := range slices.Chunk(b.timed, casesPerInsert) {
		timers := make([]Job, len(bans))
		for i, c := range bans {
			timers[i] = unbanTimer(b.guild, c.UserID)
			timers[i].DueAt, timers[i].Revision = c.ExpiresAt, rand.Int64()
		}
		if err := upsert(tx, &timers); err != nil {
			return err
		}
	}
	rows := make([]models.Case, len(b.added))
	for i, c := range b.added {
		rows[i] = c.Case
		rows[i].Number = c.StoredAs
		if c.InForce && c.YieldsTo == 0 {
			rows[i].ActiveUntil = activeUntil(c.Case)
		}
	}
	return tx.CreateInBatches(rows, casesPerInsert).Error
}
