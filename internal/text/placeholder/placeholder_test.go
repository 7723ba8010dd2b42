package placeholder_test

import (
	"os"
	"testing"

	"github.com/rankgate/rankgate/internal/text/placeholder"
)

func TestPlaceholdersAreFound(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, text := range []string{
		"${DATABASE_URL}", "${DATABASE_URL:-rankgate.db}", "$DATABASE_URL", "$database_url", "$(DATABASE_URL)", "$(cat url.txt)",
		"$env:DATABASE_URL", "${{ Postgres.DATABASE_URL }}", "${db.DATABASE_URL}", "%DATABASE_URL%", "{{ database_url }}", "#{Url}#",
		"<your database url>", "<...>", "[YOUR-DATABASE]", "$HOME/rankgate.db", `%APPDATA%\rankgate.db`, "data_$STAGE.db", "$HOST:8080", ":$PORT",
		"postgres://me:[YOUR-PASSWORD]@db/x", "postgres://me:<password>@db/x", "postgres://me:${PW}@db/x", "postgres://me:{your_password}@db/x",
		"postgres://me:$POSTGRES_PASSWORD@db/x", "postgres://me:$PGPASSWORD@db/x", "postgres://me:$(PW)@db/x", "postgres://me:%DB_PASSWORD%@db/x",
		"postgres://$USER:pw@db/x", "postgres://me:pw@$PGHOST/x", "postgres://me:pw@db:$PORT/x", "postgres://me:pw@db/<name>",
		"postgres://me.[PROJECT-REF]:pw@db/x", "postgres://db/x?password=${PW}", "postgres://db/x?sslmode=$MODE", "https://${PROXY}",
		"<%= ENV['DATABASE_URL'] %>", "%(DATABASE_URL)s", "%(here)s/bot.db", "__DATABASE_URL__", "__database_url__", "@DATABASE_URL@", "@@URL@@",
		"${DATABASE_URL", "{{ url", "$(cat url", "$[DATABASE_URL]", "((database-url))", "[[ url ]]", "data/__STAGE__.db",
		"your_database_url_here", "Paste URL", "token-goes-here", "CHANGEME", "...", "process.env.DATABASE_URL", `env("DATABASE_URL")`,
		"postgres://me:__PASSWORD__@db/x", "postgres://me:%(pw)s@db/x", "postgres://me:pw@<%= host %>/x", "postgres://me:pw@${HOST/x",
	} {
		if !placeholder.In(text) {
			t.Errorf("%s passes for a real value", text)
		}
	}
}

func TestRealValuesMayHoldTheSameSigns(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.Mkdir("$data {old}", 0o700); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		"rankgate.db", "100%.db", "price$usd.db", `\\server\c$\rankgate.db`, "$data {old}/rankgate.db", "[::1]:8080", "[fe80::1%eth0]:8080",
		"postgres://me:pa$$word@db/x", "postgres://me:5%of%all@db/x", "postgres://me:$ecret@db/x", "postgres://me:$UPER_S3CRET@db/x", "postgres://me:a-$HOME(1)@db/x",
		"postgres://me:%C3%A9%AB%CD@db/x", "postgres://me:%24%7BPW%7D@db/x", "postgres://me$1:pw@[::1]:5432/x", "postgres://me:pw@[FE80::AB]/x",
		"postgres://db/x?password=$ecret&sslmode=require", "postgres://db/x?search_path=$user,public",
		"your_bot.db", "todo.db", "sphere", "__data__/bot.db", "bot@2.db", "postgres://me:${x@db/x", "postgres://me:changeme@db/x", "postgres://me:a__B__c@db/x",
	} {
		if placeholder.In(text) {
			t.Errorf("%s is taken for a placeholder", text)
		}
	}
}
