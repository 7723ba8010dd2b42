package permissions

import (
	"context"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/models"
)

// Entry is the audit log's record of one edit.
type Entry struct {
	Number int64 // counted per server, from 1
	Stamp
	Action  Action
	Undoes  int64 // the number of the entry that this one took back, if any
	Changes []Change
	Via     string // as in its Edit
}

// Undoable reports whether Draft.Revert can take the entry back. Suspensions and
// subscriptions end through their own commands instead.
func (e Entry) Undoable() bool {
	return len(e.Changes) > 0 && !slices.ContainsFunc(e.Changes, func(c Change) bool { return !replaceable(c.Rule()) })
}

// AuditQuery picks entries of a server's audit log. Zero fields do not narrow it.
type AuditQuery struct {
	Guild  ID
	By     ID    // the editor
	Number int64 // a single entry
	// Involving is a user who made the edit, or whom one of its rules names.
	Involving ID
	Offset    int
	Limit     int
}

// Audit returns matching entries, newest first, and how many match in all.
func (s *Store) Audit(ctx context.Context, q AuditQuery) (entries []Entry, total int, err error) {
	var (
		rows  []models.AuditEntry
		count int64
	)
	query := s.db.Read(ctx).Model(&rows).Where("guild_id = ?", q.Guild).
		Where(&models.AuditEntry{ActorID: q.By, Number: q.Number})
	if q.Involving != 0 {
		// In the JSON of the changes, users' own text has its quotes escaped.
		query = query.Where("actor_id = ? OR changes LIKE ?", q.Involving, `%"subject_id":"`+q.Involving.String()+`"%`)
	}
	query = query.Count(&count).Order("number DESC").Offset(q.Offset)
	if q.Limit > 0 {
		query = query.Limit(q.Limit)
	}
	if err := query.Find(&rows).Error; err != nil {
		return nil, 0, fmt.Errorf("read the audit log: %w", err)
	}
	for _, row := range rows {
		entry, err := entryOf(row)
		if err != nil {
			return nil, 0, fmt.Errorf("read audit entry %d: %w", row.Number, err)
		}
		entries = append(entries, entry)
	}
	return entries, int(count), nil
}

func (e Entry) row(guild ID) *models.AuditEntry {
	row := &models.AuditEntry{
		GuildID: guild, Number: e.Number, ActorID: e.By, Action: string(e.Action), Undoes: e.Undoes, MadeAt: models.At(e.At), Via: e.Via,
	}
	for _, change := range e.Changes {
		row.Changes = append(row.Changes, models.Change{Before: rowOf(change.Before), After: rowOf(change.After)})
	}
	return row
}

func entryOf(row models.AuditEntry) (Entry, error) {
	entry := Entry{Number: row.Number, Stamp: Stamp{row.ActorID, row.MadeAt.Time()}, Action: Action(row.Action), Undoes: row.Undoes, Via: row.Via}
	for _, change := range row.Changes {
		before, err := ruleOf(change.Before)
		if err != nil {
			return Entry{}, err
		}
		after, err := ruleOf(change.After)
		if err != nil {
			return Entry{}, err
		}
		entry.Changes = append(entry.Changes, Change{before, after})
	}
	return entry, nil
}
