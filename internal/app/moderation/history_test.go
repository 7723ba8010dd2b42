package moderation_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func TestOpenReportsHideNoSanctionInForce(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	mod, ann := w.Ranked("mod", 3), w.Join("ann")
	w.Put(permissions.Requirement{Pattern: "moderation", Rank: 3})
	if _, err := w.Parts.Sanctions.Timeout(t.Context(), mod.Acting(), moderation.Request{User: ann.ID, Duration: time.Hour}); err != nil {
		t.Fatal(err)
	}
	for i := range 30 {
		reporter := w.Join(fmt.Sprint("reporter", i))
		if _, _, err := w.Parts.Cases.Report(t.Context(), reporter.Acting(), moderation.Request{User: ann.ID, Reason: "spam"}); err != nil {
			t.Fatal(err)
		}
	}

	record, err := w.Parts.Cases.Record(t.Context(), mod.Acting(), ann.ID)
	if err != nil {
		t.Fatal(err)
	}
	if len(record.InForce) != 1 || record.InForce[0].Kind != models.CaseTimeout || record.Totals[models.CaseReport] != 30 {
		t.Errorf("got %+v, want the timeout in force and 30 reports", record)
	}
}
