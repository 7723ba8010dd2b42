package tux

import (
	"cmp"
	"math"
	"slices"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// A caseType is Tux's word for what a case did.
type caseType string

const (
	tempban caseType = "TEMPBAN"
	jail    caseType = "JAIL"
	unjail  caseType = "UNJAIL"
)

var kinds = map[caseType]models.CaseKind{
	"BAN": models.CaseBan, "HACKBAN": models.CaseBan, tempban: models.CaseBan, "UNBAN": models.CaseUnban,
	"TIMEOUT": models.CaseTimeout, "UNTIMEOUT": models.CaseUntimeout, "KICK": models.CaseKick, "WARN": models.CaseWarn,
}

// A caseRow is a row of Tux's cases. What Tux left null is zero.
type caseRow struct {
	id, number       int64
	caseType         caseType
	reason           string
	user, moderator  permissions.ID
	valid, processed bool
	opened, expires  models.Unix
	undated          bool // opened is a guess
}

func (r caseRow) runningTempban() bool { return r.caseType == tempban && r.valid && !r.processed }

// oldestFirst sorts rows that are in order of ID. One without a date takes that of the
// row before it, or else of the first that has one.
func oldestFirst(rows []caseRow) []caseRow {
	sorted := slices.Clone(rows)
	previous := models.Unix(1)
	if i := slices.IndexFunc(rows, func(r caseRow) bool { return r.opened > 0 }); i >= 0 {
		previous = rows[i].opened
	}
	for i := range sorted {
		if sorted[i].opened <= 0 {
			sorted[i].opened, sorted[i].undated = previous, true
		}
		previous = sorted[i].opened
	}
	slices.SortFunc(sorted, func(a, b caseRow) int { return cmp.Or(cmp.Compare(a.opened, b.opened), cmp.Compare(a.id, b.id)) })
	return sorted
}

// A caseList is a server's Tux cases, sorted into those that have a place here and the rest.
type caseList struct {
	cases   []*storage.TuxCase // oldest first
	rows    map[int64]caseRow  // of those cases, by ID
	skipped map[caseType]int
	jailed  map[permissions.ID]bool
	broken  int // rows without a user or an ID
}

func (s *server) listCases() caseList {
	list := caseList{rows: map[int64]caseRow{}, skipped: map[caseType]int{}, jailed: map[permissions.ID]bool{}}
	numbered, rank := map[int64]bool{}, s.moderatorRank()
	for _, r := range oldestFirst(s.cases) {
		switch {
		case r.user <= 0 || r.id == 0:
			list.broken++
		case kinds[r.caseType] == "":
			list.skipped[r.caseType]++
			if r.valid && r.caseType == jail {
				list.jailed[r.user] = true
			} else if r.valid && r.caseType == unjail {
				delete(list.jailed, r.user)
			}
		default:
			c := r.asCase(s.id, rank)
			if r.number > 0 && r.number <= math.MaxInt32 && !numbered[r.number] {
				c.Number, numbered[r.number] = r.number, true
			}
			list.cases, list.rows[r.id] = append(list.cases, &storage.TuxCase{Case: c}), r
		}
	}
	list.markLatest()
	return list
}

// moderatorRank is the rank at which cases count as opened, since Tux does not record it.
// Only higher ranks may edit them, and so just those that could in Tux.
func (s *server) moderatorRank() permissions.Rank {
	if rank, ok := s.needs("moderation.cases.edit"); ok && rank >= 0 && rank <= permissions.MaxRank {
		return max(rank-1, 0)
	}
	return permissions.AboveAllRanks
}

func (r caseRow) asCase(guild permissions.ID, rank permissions.Rank) models.Case {
	c := models.Case{
		GuildID: guild, Kind: kinds[r.caseType], State: models.CaseDone, Source: caseinfo.FromTux, SourceID: r.id,
		UserID: r.user, ModeratorID: max(r.moderator, 0), ModeratorRank: int(rank), OpenedAt: r.opened,
		Reason: tidy(r.reason, len(r.reason)),
	}
	if r.overlong() {
		c.Reason = tidy(c.Reason, app.MaxReason-1) + "…"
	}
	if r.caseType == tempban || c.Kind == models.CaseTimeout {
		c.ExpiresAt = max(r.expires, 0)
	}
	if !r.valid {
		c.Closure = caseinfo.Voided
	}
	return c
}

func (r caseRow) overlong() bool {
	return len(r.reason) > app.MaxReason && len([]rune(tidy(r.reason, app.MaxReason+1))) > app.MaxReason
}

// markLatest finds Tux's last valid word on each user's ban and timeout.
func (l caseList) markLatest() {
	type sanction struct {
		user permissions.ID
		kind models.CaseKind
	}
	latest, lifted := map[sanction]*storage.TuxCase{}, map[sanction]models.Unix{}
	for _, c := range l.cases {
		key := sanction{c.UserID, storage.LastingKind(c.Kind)}
		if key.kind == "" || c.Closure == caseinfo.Voided {
			continue
		}
		latest[key] = c
		if c.Kind != key.kind {
			lifted[key] = c.OpenedAt
		}
	}
	for key, c := range latest {
		c.Latest, c.LastLifted = true, lifted[key]
		switch row := l.rows[c.SourceID]; c.Kind {
		case models.CaseBan:
			c.InForce = row.caseType != tempban || row.runningTempban()
		case models.CaseTimeout:
			c.InForce = c.ExpiresAt != 0 // Discord has no timeout without an end
		}
	}
}
