package models_test

import (
	"database/sql"
	"fmt"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
)

// anotherUser returns the URL of a new user of the same database. options are those of CREATE USER.
func anotherUser(t *testing.T, superuser *sql.DB, database, title, options string) string {
	t.Helper()
	location, err := url.Parse(database)
	check(t, err)
	name := title + " of " + location.Path // users are shared by the server's databases
	_, err = superuser.ExecContext(t.Context(),
		fmt.Sprintf("CREATE USER %[1]q PASSWORD 'secret' %[2]s; GRANT ALL ON SCHEMA public TO %[1]q", name, options))
	check(t, err)
	location.User = url.UserPassword(name, "secret")
	return location.String()
}

// ownedByAUser returns a database of schema 3 with one case. Its tables belong to an
// ordinary user, whom asOwner logs in; superuser is connected to it too.
func ownedByAUser(t *testing.T) (asOwner, asSuperuser string, superuser *sql.DB) {
	t.Helper()
	asSuperuser = dbtest.Postgres(t)
	superuser, _ = unmanaged(t, asSuperuser)
	asOwner = anotherUser(t, superuser, asSuperuser, "Owner", "")
	migrateTo(t, asOwner, 3)
	_, err := superuser.ExecContext(t.Context(), oneCase)
	check(t, err)
	return asOwner, asSuperuser, superuser
}

func TestAnUpgradeByAnotherUserLeavesTheTablesWithTheirOwner(t *testing.T) {
	t.Parallel()
	asOwner, asSuperuser, superuser := ownedByAUser(t)
	_, err := superuser.ExecContext(t.Context(), "CREATE TABLE mine (id BIGINT)")
	check(t, err)
	open(t, asSuperuser)

	var kept string
	const query = "SELECT string_agg(tablename, ' ') FROM pg_tables WHERE schemaname = 'public' AND tableowner = current_user"
	check(t, superuser.QueryRowContext(t.Context(), query).Scan(&kept))
	if kept != "mine" {
		t.Errorf("the user who migrated owns %q", kept)
	}
	if n := count(t, open(t, asOwner), "cases"); n != 1 {
		t.Errorf("the owner reads %d cases, want 1", n)
	}
}

func TestAnUpgradeLosesNoRowThatAPolicyHides(t *testing.T) {
	t.Parallel()
	asOwner, _, superuser := ownedByAUser(t)
	_, err := superuser.ExecContext(t.Context(), "ALTER TABLE cases ENABLE ROW LEVEL SECURITY, FORCE ROW LEVEL SECURITY")
	check(t, err)
	if got := openError(t, asOwner); !strings.Contains(got, "left as it was") || !strings.Contains(got, "row-level security") {
		t.Errorf("Open says %q", got)
	}
	_, err = superuser.ExecContext(t.Context(), "ALTER TABLE cases NO FORCE ROW LEVEL SECURITY")
	check(t, err)
	if n := count(t, open(t, asOwner), "cases"); n != 1 {
		t.Errorf("%d cases are left, want 1", n)
	}
}

func TestAnUpgradeThatWouldShutTheOwnerOutIsUndone(t *testing.T) {
	t.Parallel()
	asOwner, _, superuser := ownedByAUser(t)
	location, err := url.Parse(asOwner)
	check(t, err)
	owner := strconv.Quote(location.User.Username())
	asMember := anotherUser(t, superuser, asOwner, "Member", "IN ROLE "+owner)
	_, err = superuser.ExecContext(t.Context(), "REVOKE CREATE ON SCHEMA public FROM PUBLIC, "+owner)
	check(t, err)
	if got := openError(t, asMember); !strings.Contains(got, "left as it was") || !strings.Contains(got, "needs CREATE") {
		t.Errorf("Open says %q", got)
	}
	_, err = superuser.ExecContext(t.Context(), "GRANT CREATE ON SCHEMA public TO "+owner)
	check(t, err)
	open(t, asMember)
	if n := count(t, open(t, asOwner), "cases"); n != 1 {
		t.Errorf("the owner reads %d cases, want 1", n)
	}
}

func TestASchemaThatIsClosedToTheUserIsNamedAsTheCause(t *testing.T) {
	t.Parallel()
	asSuperuser := dbtest.Postgres(t)
	superuser, _ := unmanaged(t, asSuperuser)
	open(t, asSuperuser+"&schema=bot")
	if got := openError(t, anotherUser(t, superuser, asSuperuser, "Guest", "")+"&schema=bot"); !strings.Contains(got, "closed to this user") {
		t.Errorf("Open says %q", got)
	}
}
