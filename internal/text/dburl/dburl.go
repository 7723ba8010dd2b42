// Package dburl recognises a PostgreSQL URL in the forms that hosts and
// frameworks hand it out, and writes the URL of a SQLite file.
package dburl

import (
	"net/url"
	"path/filepath"
	"regexp"
	"strings"
)

// postgres allows for quotes, a whole psql command, JDBC's prefix and SQLAlchemy's driver.
var postgres = regexp.MustCompile(`(?is)^(?:psql\s+)?(["']?)\s*(?:jdbc:)?(postgres(?:ql)?)(?:\+\w+)?://(.*)$`)

// Postgres returns text as a plain postgres:// or postgresql:// URL, if it is meant as one.
func Postgres(text string) (plain string, ok bool) {
	match := postgres.FindStringSubmatch(strings.TrimSpace(text))
	if match == nil {
		return "", false
	}
	quote, scheme, rest := match[1], match[2], match[3]
	return strings.ToLower(scheme) + "://" + strings.TrimSpace(strings.TrimSuffix(rest, quote)), true
}

// credentials finds a password in what was meant for PostgreSQL but is no URL.
var credentials = regexp.MustCompile(`(?i)^postgres(ql)?:|:[^/\\].*@|\bpassword\s*=`)

// MayHoldPassword reports whether what was given as a path looks like a server's address.
// Taken for a path, it would be quoted in an error or become the name of a file.
func MayHoldPassword(path string) bool {
	return strings.Contains(path, "://") || credentials.MatchString(path)
}

// SQLite returns what its driver takes for a file, given its absolute path.
func SQLite(path string, options url.Values) string {
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: options.Encode()}
	return address.String()
}
