package rest

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
)

// Error is an answer from Discord other than success. A rate limit that would
// outlast the call is an Error with status 429.
type Error struct {
	Status  int // the HTTP status
	Code    int // Discord's JSON error code, or 0
	Message string
}

func (e *Error) Error() string {
	if e.Code == 0 {
		return fmt.Sprintf("%s (HTTP %d)", e.Message, e.Status)
	}
	return fmt.Sprintf("%s (HTTP %d, code %d)", e.Message, e.Status, e.Code)
}

// HasCode reports whether err is an [Error] with one of Discord's JSON codes.
func HasCode(err error, codes ...int) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && slices.Contains(codes, e.Code)
}

// HasStatus reports whether err is an [Error] with an HTTP status.
func HasStatus(err error, status int) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Status == status
}

// Refused reports whether the call that returned err certainly had no effect:
// Discord turned it down, or it never left. After a time-out or a server error
// the outcome is unknown, and Refused is false.
func Refused(err error) bool {
	if f, ok := errors.AsType[*failure](err); ok {
		return !f.doubt
	}
	e, ok := errors.AsType[*Error](err)
	return ok && e.Status < http.StatusInternalServerError
}

// failure is what every call's error is wrapped in.
type failure struct {
	text  string
	cause error
	doubt bool // Discord may have acted on the request
}

func (f *failure) Error() string { return f.text }
func (f *failure) Unwrap() error { return f.cause }

func (c *Client) failure(r route, cause error, doubt bool) error {
	if text := c.redact(r, cause.Error()); text != cause.Error() {
		cause = errors.New(text)
	}
	return &failure{text: r.name + ": " + cause.Error(), cause: cause, doubt: doubt}
}

// invalid reports arguments that Discord would refuse or misread.
func invalid(format string, args ...any) error {
	return &failure{text: fmt.Sprintf(format, args...)}
}

func (c *Client) apiError(r route, res response) *Error {
	var body struct {
		Code    int             `json:"code"`
		Message string          `json:"message"`
		Fields  json.RawMessage `json:"errors"`
	}
	if json.Unmarshal(res.body, &body) != nil || body.Message == "" {
		body.Message = http.StatusText(res.status)
	}
	if len(body.Fields) > 0 {
		body.Message += " " + string(body.Fields)
	}
	return &Error{Status: res.status, Code: body.Code, Message: fmt.Sprintf("%.1000s", c.redact(r, body.Message))}
}

// redact removes tokens from text, since a proxy may quote the request.
func (c *Client) redact(r route, text string) string {
	if r.token != "" {
		text = strings.ReplaceAll(text, r.token, "[token]")
	}
	return strings.ReplaceAll(text, c.token, "[token]")
}

// Final reports whether Discord turned a call down for a reason that waiting does
// not cure, unlike a rate limit, an outage or a lost connection.
func Final(err error) bool {
	answer, ok := errors.AsType[*Error](err)
	return ok && answer.Status < http.StatusInternalServerError && answer.Status != http.StatusTooManyRequests
}
