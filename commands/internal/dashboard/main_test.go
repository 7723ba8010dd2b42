package dashboard_test

import (
	"os"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

type (
	args   = bottest.Args
	fields = bottest.Fields
	world  = bottest.World
)

// start runs a test beside the others, in a world of its own.
func start(t *testing.T) *bottest.World {
	t.Helper()
	t.Parallel()
	return bottest.Start(t, bottest.Options{})
}

// delegated returns an admin of rank 5 in a server that has had Quick setup.
func delegated(w *bottest.World) bottest.User {
	w.T.Helper()
	admin := w.Ranked("admin", 5)
	w.Owner().Run("config overview", nil).Click("Quick setup").Click("Confirm").Says("Saved")
	return admin
}

func wantRules[R permissions.Rule](w *bottest.World, want ...R) {
	w.T.Helper()
	if diff := cmp.Diff(want, permissions.Rules[R](w.Policy())); diff != "" {
		w.T.Fatalf("rules (-want +got):\n%s", diff)
	}
}

func wantUnchanged(w *bottest.World, before *permissions.Policy) {
	w.T.Helper()
	if changes := permissions.Diff(before, w.Policy()); len(changes) > 0 {
		w.T.Fatalf("the rules changed: %v", changes)
	}
}
