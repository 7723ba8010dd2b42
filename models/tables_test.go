package models_test

import (
	"cmp"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/models"
)

// fill gives server 1 a row in each table of its policy.
func fill(t *testing.T, db *models.DB) {
	t.Helper()
	for _, row := range []any{
		&models.Guild{ID: 1},
		&models.Rule{GuildID: 1, Slot: "taken", Kind: "rank", Name: "Member"},
		&models.AuditEntry{GuildID: 1, Number: 1, Action: "test", Changes: []models.Change{}},
		&storage.PendingImport{GuildID: 1, UserID: 2, ID: 3},
		&storage.Job{GuildID: 1, Kind: storage.JobPolicy},
	} {
		check(t, db.Read(t.Context()).Create(row).Error)
	}
}

func TestTheSchemaRejectsBadRows(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		db := open(t, url)
		fill(t, db)
		changes := []models.Change{}
		bad := map[string]any{
			"negative server":     &models.Guild{ID: -1},
			"announced too far":   &models.Guild{ID: 2, Announced: 1},
			"second bot state":    &storage.BotState{ID: 2},
			"audit number twice":  &models.AuditEntry{GuildID: 1, Number: 1, Action: "test", Changes: changes},
			"audit undoes itself": &models.AuditEntry{GuildID: 1, Number: 2, Undoes: 2, Action: "test", Changes: changes},
			"audit of no action":  &models.AuditEntry{GuildID: 1, Number: 3, Changes: changes},
			"job of no server":    &storage.Job{GuildID: 9, Kind: storage.JobPolicy},
		}
		for name, rule := range map[string]models.Rule{
			"rule of no server":      {GuildID: 9, Kind: "subscription"},
			"slot twice":             {Slot: "taken", Kind: "subscription"},
			"unknown kind":           {Kind: "wish"},
			"rank 11":                {Kind: "rank", Name: "a", Rank: 11},
			"negative rank":          {Kind: "rank", Name: "b", Rank: -1},
			"nameless rank":          {Kind: "rank"},
			"rank name twice":        {Kind: "rank", Name: "Member", Rank: 1},
			"long name":              {Kind: "rank", Name: strings.Repeat("n", 101)},
			"assignment to nobody":   {Kind: "assignment"},
			"subject of no kind":     {Kind: "assignment", SubjectID: 2},
			"role rank that expires": {Kind: "assignment", SubjectKind: "role", SubjectID: 2, ExpiresAt: 1},
			"requirement for *":      {Kind: "requirement", Pattern: "*"},
			"unknown effect":         {Kind: "override", SubjectKind: "role", SubjectID: 2, Pattern: "*", Effect: "maybe"},
			"suspended role":         {Kind: "suspension", SubjectKind: "role", SubjectID: 2},
			"read above write":       {Kind: "channel", ScopeID: 2, ReadRank: 3, Rank: 2},
			"rule of no channel":     {Kind: "channel"},
		} {
			rule.GuildID, rule.Slot = cmp.Or(rule.GuildID, 1), cmp.Or(rule.Slot, name)
			bad[name] = &rule
		}
		for name, row := range bad {
			if err := db.Read(t.Context()).Create(row).Error; err == nil || !strings.Contains(err.Error(), "constraint") {
				t.Errorf("%s: got %v, want a violated constraint", name, err)
			}
		}
	})
}

func TestDeletingAServerDeletesItsData(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, url string) {
		db := open(t, url)
		fill(t, db)
		check(t, db.Read(t.Context()).Delete(&models.Guild{ID: 1}).Error)
		for _, table := range []string{"rules", "audit_entries", "pending_imports", "jobs"} {
			if n := count(t, db, table); n != 0 {
				t.Errorf("%s still has %d rows", table, n)
			}
		}
	})
}
