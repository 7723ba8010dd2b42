package postgres

import (
	"errors"
	"fmt"
	"io/fs"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/jackc/pgx/v5/pgconn"
)

// optionMistakes puts the driver's complaints, which may quote a value, into words that do not.
var optionMistakes = []struct{ complaint, cause string }{
	{"sslmode is invalid", "sslmode takes disable, allow, prefer, require, verify-ca or verify-full"},
	{"invalid connect_timeout", "connect_timeout takes a whole number of seconds with no unit, such as 10"},
	{"unable to read CA file", "sslrootcert names a file that cannot be read"},
	{"unable to add CA", "sslrootcert names a file that holds no certificate in PEM form"},
	{`both "sslcert" and "sslkey"`, "sslcert and sslkey go together, and the server's certificate belongs in sslrootcert"},
	{"unable to read sslkey", "sslkey names a file that cannot be read"},
	{"failed to decode sslkey", "sslkey names a file that holds no key in PEM form"},
	{"unable to find sslpassword", "sslkey is encrypted, and needs sslpassword"},
	{"unable to decrypt key", "sslpassword does not unlock sslkey"},
	{"unable to read cert", "sslcert names a file that cannot be read"},
	{"unable to load cert", "sslcert holds no certificate that belongs to sslkey"},
	{"failed to read service", "service names no entry of a readable service file"},
}

var (
	otherOption = regexp.MustCompile(`channel_binding|target_session_attrs|require_auth|sslcertmode|m(?:in|ax)_protocol_version` +
		`|default_query_exec_mode|(?:statement|description)_cache_capacity`)
	// plainPath is not the text of a key, pasted in place of its path.
	plainPath = regexp.MustCompile(`^[\pL\pN_ ./\\:~-]+$`)
)

// explainParse names the option or file that the driver has refused, if it was one.
func explainParse(err error) error {
	failure, ok := errors.AsType[*pgconn.ParseConfigError](err)
	if !ok {
		return errMalformed
	}
	failure.ConnString = "" // leaves only the complaint
	cause := optionMistake(failure.Error())
	if cause == "" {
		return errMalformed
	}
	if file, ok := errors.AsType[*fs.PathError](err); ok && isPlainPath(file.Path) && !strings.Contains(file.Path, "-----") {
		cause += fmt.Sprintf(" (%s: %v)", file.Path, file.Err)
	}
	return errors.New(cause + "; check any options in the URL, and any variables that start with PG")
}

func optionMistake(complaint string) string {
	if strings.Contains(complaint, "failed to parse as URL") {
		return ""
	}
	for _, mistake := range optionMistakes {
		if strings.Contains(complaint, mistake.complaint) {
			return mistake.cause
		}
	}
	if option := otherOption.FindString(complaint); option != "" {
		return option + " does not take that value"
	}
	return ""
}

// isPlainPath counts by itself, since a regexp keeps a copy of all letters for each repeat.
func isPlainPath(text string) bool {
	return utf8.RuneCountInString(text) <= 200 && plainPath.MatchString(text)
}
