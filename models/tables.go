package models

import (
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Unix is a moment in whole seconds, which both databases store and compare
// alike. Zero means none.
type Unix int64

// At converts t, and only the zero time to zero: other moments up to the start
// of 1970 become its first second.
func At(t time.Time) Unix {
	if t.IsZero() {
		return 0
	}
	return Unix(max(t.Unix(), 1))
}

// Time undoes At. The result is in UTC.
func (u Unix) Time() time.Time {
	if u == 0 {
		return time.Time{}
	}
	return time.Unix(int64(u), 0).UTC()
}

// Guild is a server that has stored data. Deleting it deletes all of that.
type Guild struct {
	ID        snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Version   int64        // the number of its newest audit entry
	Announced int64        // the newest audit entry offered to the log channel
	ServedBy  snowflake.ID // the application that was last in it; zero if none ever was
	RemovedAt Unix         // when the bot was removed from it
}

// Rule is one rule of any kind. Columns that a kind has no use for are zero.
// Its JSON form is part of the audit log's stored format.
type Rule struct {
	GuildID     snowflake.ID `json:"-" gorm:"primaryKey;autoIncrement:false"`
	Slot        string       `json:"-" gorm:"primaryKey"`
	Kind        string       `json:"kind"`
	SubjectKind string       `json:"subject_kind,omitempty"`
	SubjectID   snowflake.ID `json:"subject_id,omitzero"`
	Pattern     string       `json:"pattern,omitempty"`
	ScopeID     snowflake.ID `json:"scope_id,omitzero"`
	Rank        int          `json:"rank,omitzero"`
	ReadRank    int          `json:"read_rank,omitzero"`
	Effect      string       `json:"effect,omitempty"`
	Name        string       `json:"name,omitempty"`
	Note        string       `json:"note,omitempty"`
	CaseNumber  int64        `json:"case_number,omitzero"`
	ExpiresAt   Unix         `json:"expires_at,omitzero"`
	SetBy       snowflake.ID `json:"-"`
	SetAt       Unix         `json:"-"`
}

// Change is one rule before and after an edit. Nil means absent.
type Change struct {
	Before *Rule `json:"before,omitempty"`
	After  *Rule `json:"after,omitempty"`
}

// AuditEntry records one edit of a server's policy.
type AuditEntry struct {
	GuildID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Number  int64        `gorm:"primaryKey;autoIncrement:false"`
	ActorID snowflake.ID
	Action  string
	Undoes  int64
	Changes []Change `gorm:"serializer:json"`
	MadeAt  Unix
	Via     string // what the edit came through, if not Discord
}
