package postgres

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/jackc/pgx/v5/pgconn"
)

const (
	wrongPassword  = "28P01"
	unknownSetting = "42704"

	// Neither the driver nor PgBouncer gives these a code of their own.
	refusedTLS    = "server refused TLS connection"
	refusedOption = "unsupported startup parameter"
	queuedTooLong = "query_wait_timeout"
)

// IsPoolFull reports whether PgBouncer gave up waiting for a connection to run the statement on.
func IsPoolFull(err error) bool {
	answer, ok := errors.AsType[*pgconn.PgError](err)
	return ok && answer.Message == queuedTooLong
}

// WithDetail adds what the driver leaves out of the server's answer, such as which view is in
// the way of a change. The detail can quote a row, so it is not for the errors of every day.
func WithDetail(err error) error {
	if answer, ok := errors.AsType[*pgconn.PgError](err); ok && answer.Detail != "" {
		return fmt.Errorf("%w: %s", err, strings.ReplaceAll(answer.Detail, "\n", "; "))
	}
	return err
}

// Cause reduces a failure to connect to one line that starts with the reason. The
// driver lists every try, led by a refusal of TLS that it has itself passed over.
func Cause(err error) error {
	failure, ok := errors.AsType[*pgconn.ConnectError](err)
	if !ok {
		return err
	}
	cause := decisive(failure.Unwrap())
	return fmt.Errorf("%w (user %s at %s)%s", cause, failure.Config.User, Address(failure.Config), cure(cause, failure.Config))
}

// decisive picks the server's own answer, or else the first try that says more than "no TLS".
func decisive(err error) error {
	if answer, ok := errors.AsType[*pgconn.PgError](err); ok {
		return answer
	}
	if tries, ok := err.(interface{ Unwrap() []error }); ok {
		for _, try := range tries.Unwrap() {
			if !strings.Contains(try.Error(), refusedTLS) {
				return cmp.Or(errors.Unwrap(try), try) // without the address, which Cause adds
			}
		}
		return tries.Unwrap()[0]
	}
	return err
}

func cure(cause error, config *pgconn.Config) string {
	answer, answered := errors.AsType[*pgconn.PgError](cause)
	switch {
	case strings.Contains(cause.Error(), refusedTLS):
		return "; turn TLS on in the server, or take sslmode or ssl out of the URL"
	case !answered:
		return ""
	case answer.Code == wrongPassword && strings.Contains(config.Password, "$"):
		return "; if the password is a placeholder, put the real one in its place, since rankgate expands nothing"
	case answer.Code == unknownSetting:
		return "; take that option out of the URL"
	case strings.Contains(answer.Message, refusedOption):
		return "; the pooler does not pass that option on, so take it out of the URL and set it with ALTER ROLE ... SET"
	}
	return ""
}
