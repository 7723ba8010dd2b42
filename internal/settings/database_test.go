package settings_test

import (
	"os"
	"runtime"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/config"
)

func TestWhatIsNoPathIsRefusedWithItsCause(t *testing.T) {
	for cause, texts := range map[string][]string{
		"placeholder":       {"<%= ENV['DATABASE_URL'] %>", "%(DATABASE_URL)s", "__DATABASE_URL__", "@DATABASE_URL@", "${DATABASE_URL", "your_database_url_here"},
		"missing value":     {"undefined", "null", "None", "[object Object]", "DATABASE_URL", "# comment"},
		"address of a host": {"127.0.0.1:5432", "db.example.org:5432/bot", "[::1]:5432", "localhost", "10.0.0.2"},
		"encrypted":         {"encrypted:BDq+s3cret=", "vault:s3cret#url", "ENC[AES256_GCM,data:s3cret]"},
		"postgres://":       {"Server=db;Uid=me;Pwd=s3cret", "DATABASE_URL=x.db"},
	} {
		for _, text := range texts {
			_, err := given{env: []string{"DATABASE_URL=" + text}}.load(t)
			if err == nil || !strings.Contains(err.Error(), cause) || strings.Contains(err.Error(), "s3cret") || strings.Contains(err.Error(), "rename") {
				t.Fatalf("%s gives %v, want %q", text, err, cause)
			}
			if runtime.GOOS == "windows" || strings.Contains(text, "/") {
				continue
			}
			if err := os.WriteFile(text, nil, 0o600); err != nil {
				t.Fatal(err)
			}
			if _, err := config.Load(""); err == nil || !strings.Contains(err.Error(), "rename it") {
				t.Errorf("beside a file of that name, %s gives %v", text, err)
			}
		}
	}
}

func TestUnusualPathsStayPaths(t *testing.T) {
	for _, path := range []config.Secret{"botdata", "null.db", "./null", "backup-10:30.db", "C:data", "data/10:30", "localhost.sqlite3"} {
		want := config.Default()
		want.Database.URL = path
		given{env: []string{"DATABASE_URL=" + path.Reveal()}}.expect(t, want)
	}
}
