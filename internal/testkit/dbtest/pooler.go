package dbtest

import (
	"fmt"
	"net/url"
	"os/exec"
	"strings"
	"testing"
)

// poolerSettings has few server connections, so that clients soon get each other's.
const poolerSettings = `[databases]
* = host=%s port=%s
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = %s
unix_socket_dir =
auth_type = plain
auth_file = users
pool_mode = transaction
default_pool_size = 3
max_client_conn = 200
`

// Pooled returns the URL of an empty database behind a PgBouncer in transaction
// mode, as hosts offer it. Both are removed when the test ends. Each of
// settings is a further line for its file of settings.
func Pooled(tb testing.TB, settings ...string) string {
	tb.Helper()
	program := pgBouncer(tb)
	database, err := url.Parse(Postgres(tb))
	check(tb, err)
	work, err := newWorkspace(Program(tb, "pg_ctl"))
	check(tb, err)
	tb.Cleanup(func() { check(tb, work.remove()) })

	// Another process can take the port between its choice and its use.
	pooler := &cluster{password: shared.cluster.password, work: work}
	for range 3 {
		if err = startPooler(tb, pooler, program, database, settings); err == nil {
			break
		}
	}
	check(tb, err)
	return pooler.url(pooler.addr, database.Path)
}

func pgBouncer(tb testing.TB) string {
	tb.Helper()
	for _, name := range []string{"pgbouncer", "/usr/sbin/pgbouncer"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	notInstalled(tb, "PgBouncer", "Install it (apt install pgbouncer, brew install pgbouncer).")
	return ""
}

func startPooler(tb testing.TB, pooler *cluster, program string, database *url.URL, settings []string) error {
	port, err := pooler.choosePort()
	if err != nil {
		return err
	}
	for name, text := range map[string]string{
		"pgbouncer.ini": fmt.Sprintf(poolerSettings, database.Hostname(), database.Port(), port) + strings.Join(settings, "\n"),
		"users":         fmt.Sprintf("%q %q\n", superuser, pooler.password),
	} {
		if err := pooler.writeFile(name, text); err != nil {
			return err
		}
	}
	cmd := pooler.work.command(program, "pgbouncer.ini")
	var log strings.Builder
	cmd.Stderr = &log
	exited, err := spawn(cmd)
	if err != nil {
		return err
	}
	tb.Cleanup(func() {
		_ = cmd.Process.Kill() // it may have ended
		<-exited
		if tb.Failed() {
			tb.Logf("PgBouncer's log:\n%s", &log)
		}
	})
	pooler.exited = exited
	return pooler.awaitReady()
}
