package postgres

import (
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
)

var (
	// urlParts splits a URL as the driver does: user, password, host and name, options.
	urlParts = regexp.MustCompile(`(?s)^\w+://(?:([^:/@]*)(?::([^/@]*))?@)?([^?]*)\??(.*)$`)

	passwordOption = regexp.MustCompile(`(?:^|&)(?:ssl)?password=[^&]*`)
	namedPassword  = regexp.MustCompile(`(?i)(?:pass(?:word|wd)?|pwd)\s*=`)
	strayOption    = regexp.MustCompile(`[?&;]\s*\w+=`)
	// joinedPassword is what may stand for the colon after the user.
	joinedPassword = regexp.MustCompile(`(?i)[:;：]|%3A`)
)

// misplacesPassword reports whether a wrong separator has made a password part of
// the user, the host, the name or another option, all of which errors quote.
func misplacesPassword(location string) bool {
	parts := urlParts.FindStringSubmatch(location)
	user, password, address, options := unescape(parts[1]), parts[2], parts[3], parts[4]
	public := []string{user, unescape(address), unescape(passwordOption.ReplaceAllString(options, ""))}
	return slices.ContainsFunc(public, namedPassword.MatchString) ||
		strayOption.MatchString(address) ||
		// With no name after the host, options up to an @ pass for the password.
		strayOption.MatchString(password) && namedPassword.MatchString(password) ||
		joinedPassword.MatchString(user) && password == "" && !passwordOption.MatchString(options)
}

// splitsPassword reports whether an unescaped sign has pushed the end of a
// password into a host or the database's name.
func splitsPassword(config *pgx.ConnConfig) bool {
	spoilt := func(host string) bool { return !filepath.IsAbs(host) && strings.Contains(host, "@") }
	return strings.Contains(config.Database, "@") || spoilt(config.Host) ||
		slices.ContainsFunc(config.Fallbacks, func(f *pgconn.FallbackConfig) bool { return spoilt(f.Host) })
}

// unescape leaves text that is not validly encoded for the driver to refuse.
func unescape(text string) string {
	if plain, err := url.PathUnescape(text); err == nil {
		return plain
	}
	return text
}
