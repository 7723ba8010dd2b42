package dbtest

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/jackc/pgx/v5"
)

func TestMain(m *testing.M) { os.Exit(Main(m)) }

func connect(t *testing.T, url string) *pgx.Conn {
	t.Helper()
	conn, err := pgx.Connect(t.Context(), url)
	check(t, err)
	t.Cleanup(func() { conn.Close(context.Background()) })
	return conn
}

func run(t *testing.T, conn *pgx.Conn, statement string) {
	t.Helper()
	_, err := conn.Exec(t.Context(), statement)
	check(t, err)
}

// The Makefile runs this test by name, to show its notice.
func TestInstalled(t *testing.T) {
	output, err := exec.Command(Program(t, "postgres"), "--version").Output()
	if err != nil || !strings.Contains(string(output), "PostgreSQL") {
		t.Errorf("postgres --version = %q, %v", output, err)
	}
	run(t, connect(t, Pooled(t)), "SELECT 1")
}

func TestEachDatabaseIsEmpty(t *testing.T) {
	for range 2 {
		Each(t, func(t *testing.T, url string) {
			if strings.HasPrefix(url, "postgres://") {
				run(t, connect(t, url), "CREATE TABLE only_once (n int)")
				return
			}
			if _, err := os.Stat(url); !errors.Is(err, fs.ErrNotExist) {
				t.Fatalf("Stat(%s) = %v, want no such file", url, err)
			}
			check(t, os.WriteFile(url, nil, 0o600))
		})
	}
}

func TestServer(t *testing.T) {
	s := NewServer(t)
	run(t, connect(t, s.URL()), "CREATE TABLE kept (n int)")

	t.Run("a restart ends connections and keeps data", func(t *testing.T) {
		old := connect(t, s.URL())
		s.Stop()
		if old.Ping(t.Context()) == nil {
			t.Error("an open connection outlived the server")
		}
		if _, err := pgx.Connect(t.Context(), s.URL()); err == nil {
			t.Error("connected to a stopped server")
		}
		s.Start()
		run(t, connect(t, s.URL()), "SELECT * FROM kept")
	})

	t.Run("a frozen server answers after the thaw", func(t *testing.T) {
		conn := connect(t, s.URL())
		s.Freeze()
		answered := make(chan error, 1)
		go func() { answered <- conn.Ping(t.Context()) }()

		ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
		defer cancel()
		if _, err := pgx.Connect(ctx, s.URL()); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("Connect = %v, want a timeout", err)
		}
		if len(answered) > 0 {
			t.Error("an open connection was answered")
		}
		s.Thaw()
		check(t, <-answered)
	})

	t.Run("pg_dump reads it", func(t *testing.T) {
		dump, err := exec.Command(Program(t, "pg_dump"), s.URL()).CombinedOutput()
		if err != nil || !strings.Contains(string(dump), "public.kept") {
			t.Errorf("pg_dump: %v\n%s", err, dump)
		}
	})
}

// verdict records the first way in which a test is ended.
type verdict struct {
	testing.TB
	said []string
}

func (v *verdict) Skipf(format string, args ...any) {
	v.said = append(v.said, "skip: "+fmt.Sprintf(format, args...))
}

func (v *verdict) Fatalf(format string, args ...any) {
	v.said = append(v.said, "fail: "+fmt.Sprintf(format, args...))
}

func TestWithoutPostgres(t *testing.T) {
	for setting, want := range map[string]string{"": "skip: NOTICE: ", "require": "fail: "} {
		t.Setenv(requireVariable, setting)
		v := &verdict{TB: t}
		firstComplete(v, []string{t.TempDir()})
		if len(v.said) == 0 || !strings.HasPrefix(v.said[0], want) {
			t.Errorf("with %s=%s: %q, want %q first", requireVariable, setting, v.said, want)
		}
	}
}
