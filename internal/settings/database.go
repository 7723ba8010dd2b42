package settings

import (
	"errors"
	"net/url"
	"regexp"
	"strings"

	"github.com/rankgate/rankgate/internal/text/bottoken"
	"github.com/rankgate/rankgate/internal/text/dburl"
)

// DefaultDatabase is the SQLite file that is used unless database.url names another.
const DefaultDatabase = "rankgate.db"

const databaseForms = "use the path of a SQLite file, such as rankgate.db, or a URL such as postgres://user:password@host/database"

// What must not be taken for the name of a SQLite file.
var (
	// connectionString is a URL, also a mistyped one, user:password@host, or a key=value form.
	connectionString = regexp.MustCompile(`(?i)://|^(postgres(ql)?(\+\w+)?|jdbc|sqlite3?|file):|^[^/\\]{2,}:.*@` +
		`|(^|[\s;])(host|server|dbname|database(_url)?|data source|user|password|pwd)\s*=`)
	// noValue is what programs write for a value that they lack, or a comment.
	noValue = regexp.MustCompile(`(?i)^(undefined|\(?null\)?|nil|none|nan|true|false|unset|empty|n/a|\[object \w+\]|(rankgate_)?database_url|#\s.*)$`)
	// hostAddress is a host with a port, an IP address or localhost, and perhaps a name after it.
	hostAddress = regexp.MustCompile(`(?i)^(([\w.-]+@)?(\[[\da-f:.]+\]|[\w.-]*):\d+|\d+(\.\d+){3}|localhost)([/?].*)?$`)
	// secretReference is a value that a tool was to decrypt or look up. One letter would be a drive.
	secretReference = regexp.MustCompile(`^([A-Za-z][\w+-]+:|ENC[\[(]|@Microsoft\.KeyVault\()`)
	sqliteExtension = regexp.MustCompile(`(?i)\.(db|sqlite)3?$`)
)

// parseDatabase quotes nothing, since any part of its text may be a password.
func parseDatabase(text string) (string, error) {
	location, isURL := dburl.Postgres(text)
	if !isURL {
		return parseSQLitePath(text)
	}
	// A bare / or # in a password can parse, and put the rest of it where the
	// driver's errors would show it.
	if u, err := url.Parse(location); err != nil || strings.Contains(u.EscapedPath(), "@") || u.Fragment != "" {
		return "", errors.New("this URL is malformed; write postgres://user:password@host:5432/database, " +
			"and percent-encode symbols in the password (/ as %2F, # as %23, ? as %3F, % as %25)")
	}
	return location, nil
}

func parseSQLitePath(text string) (string, error) {
	switch {
	case bottoken.In(text):
		return "", errors.New("this is a token, not a database; move it to " + keyToken)
	case strings.HasPrefix(strings.ToLower(text), ":memory:"):
		return "", errors.New("a database in memory would lose every rule at exit; use the path of a SQLite file, such as rankgate.db, " +
			"or run `rankgate demo` to keep nothing")
	case connectionString.MatchString(text):
		return "", errors.New(databaseForms)
	case noValue.MatchString(text):
		return "", errors.New("this stands for a missing value, and names no database; leave it empty for rankgate.db, or " + databaseForms)
	case sqliteExtension.MatchString(text):
		return text, nil
	case hostAddress.MatchString(text):
		return "", errors.New("this is only the address of a host; " + databaseForms)
	case secretReference.MatchString(text):
		return "", errors.New("this seems to be encrypted, or to refer to a secret, and rankgate decrypts and looks up nothing; " + databaseForms)
	}
	return text, nil
}
