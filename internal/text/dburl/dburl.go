// Package dburl recognises a PostgreSQL URL in the forms that hosts and
// frameworks hand it out.
package dburl

import (
	"regexp"
	"strings"
)

// postgres allows for quotes, a whole psql command, JDBC's prefix and SQLAlchemy's driver.
var postgres = regexp.MustCompile(`(?is)^(?:psql\s+)?(["']?)\s*(?:jdbc:)?(postgres(?:ql)?)(?:\+\w+)?://(.*)$`)

// Postgres returns text as a plain postgres:// or postgresql:// URL, if it is meant as one.
func Postgres(text string) (url string, ok bool) {
	match := postgres.FindStringSubmatch(strings.TrimSpace(text))
	if match == nil {
		return "", false
	}
	quote, scheme, rest := match[1], match[2], match[3]
	return strings.ToLower(scheme) + "://" + strings.TrimSpace(strings.TrimSuffix(rest, quote)), true
}
