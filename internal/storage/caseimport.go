package storage

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

const (
	casesPerWrite  = 1000 // so that no transaction nears its timeout or holds up a running bot
	casesPerInsert = 40   // SQLite's driver takes quadratic time over a statement's parameters
	// sameMoment is how many seconds two records of one action may lie apart.
	sameMoment = 60
)

// TuxCase is a case as Tux has it now. Its Number is the one that it would like, or zero.
type TuxCase struct {
	models.Case
	// Latest says that it is Tux's last valid word on its user's ban or timeout.
	Latest bool
	// InForce says that it is the latest, and a sanction that Tux has not ended.
	InForce bool
	// LastLifted is when Tux last lifted such a sanction of this user, if it has.
	LastLifted models.Unix
}

func (c *TuxCase) timedBan() bool { return c.Kind == models.CaseBan && c.ExpiresAt != 0 }

// CaseImport is what an import did, or would do.
type CaseImport struct {
	Added   []AddedCase
	Updated map[int64]bool // the numbers of stored cases that were ended, voided or given a new end
}

// AddedCase is a case that was new.
type AddedCase struct {
	*TuxCase
	StoredAs int64
	// YieldsTo is the number of a stored case that keeps it from taking effect, if one does.
	YieldsTo int64
}

// Import adds those of a server's Tux cases, given oldest first, that are new, and has
// the others follow Tux. A case takes effect only in the transaction that adds it, so an
// import that is cut short can be run again, and none brings back what has ended.
func (s Cases) Import(ctx context.Context, guild snowflake.ID, cases []*TuxCase, dryRun bool) (CaseImport, error) {
	result := CaseImport{Updated: map[int64]bool{}}
	var highest int64
	var displaced []*TuxCase
	store := func(cases []*TuxCase, renumber bool) error {
		for cases := range slices.Chunk(cases, casesPerWrite) {
			b := importBatch{guild: guild, cases: cases, renumber: renumber, highest: highest}
			if err := s.importBatch(ctx, &b, dryRun); err != nil {
				return err
			}
			highest, displaced = b.highest, append(displaced, b.displaced...)
			result.Added = append(result.Added, b.added...)
			maps.Copy(result.Updated, b.updated)
		}
		return nil
	}
	// The highest go first, so that a running bot numbers its cases after them.
	byNumber := slices.SortedStableFunc(slices.Values(cases), func(a, b *TuxCase) int { return cmp.Compare(b.Number, a.Number) })
	if err := store(byNumber, false); err != nil {
		return result, err
	}
	slices.SortFunc(displaced, func(a, b *TuxCase) int {
		return cmp.Or(cmp.Compare(a.OpenedAt, b.OpenedAt), cmp.Compare(a.SourceID, b.SourceID))
	})
	err := store(displaced, true)
	return result, err
}

// importBatch takes the server's lock only if there is something to write.
func (s Cases) importBatch(ctx context.Context, b *importBatch, dryRun bool) error {
	planned := *b
	if err := planned.plan(s.db.Read(ctx)); err != nil || dryRun || len(planned.added)+len(planned.updated) == 0 {
		*b = planned
		return err
	}
	return s.db.WriteGuild(ctx, b.guild, func(tx *gorm.DB) error {
		if err := b.plan(tx); err != nil {
			return err
		}
		return b.write(tx)
	})
}
