package app

import (
	"errors"
	"fmt"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage/writable"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// A use case fails with a *Denial from the gate, a *permissions.Refusal, or an *Error.
// Any other error is the bot's own failure, and not for the actor's eyes.

// ErrNotWritable is in such a failure if the database is read-only or out of space.
var ErrNotWritable = writable.ErrRefused

// Denial is the error for a request that the gate refused.
type Denial struct {
	Request  permissions.Request
	Decision permissions.Decision
}

func (d *Denial) Error() string { return "denied: " + string(d.Decision.Code) }

// Error tells the actor, in Markdown, why their request did not work.
type Error struct {
	cause error
	// Missing says that what they named does not exist.
	Missing bool
}

// Retry is a refusal after which the actor can go on where they were.
type Retry struct {
	Refusal error
	// Note, in Markdown, follows the refusal's own words.
	Note    string
	Buttons []wording.Button // that take them there
}

func (r *Retry) Error() string { return r.Refusal.Error() }
func (r *Retry) Unwrap() error { return r.Refusal }

// IsRefusal reports whether an error is one of those that are for the actor's eyes.
func IsRefusal(err error) bool {
	_, denied := errors.AsType[*Denial](err)
	_, refused := errors.AsType[*permissions.Refusal](err)
	_, told := errors.AsType[*Error](err)
	return denied || refused || told
}

// Errorf returns an *Error.
func Errorf(format string, args ...any) error { return &Error{cause: fmt.Errorf(format, args...)} }

// Missingf is Errorf for something that does not exist.
func Missingf(format string, args ...any) error {
	return &Error{cause: fmt.Errorf(format, args...), Missing: true}
}

func (e *Error) Error() string { return e.cause.Error() }
func (e *Error) Unwrap() error { return e.cause }

// Refuse returns a *permissions.Refusal with a code, and a reason in plain text.
func Refuse(code permissions.Code, format string, args ...any) error {
	return &permissions.Refusal{Code: code, Reason: fmt.Sprintf(format, args...)}
}

// DiscordRefusal turns the error of a call to Discord into an *Error with a cure.
// needs is what the bot must be allowed for that call. Nil, and errors that are
// not Discord's, come back unchanged.
func (a Actor) DiscordRefusal(err error, needs guilds.Permissions) error {
	if text := wording.RefusedAction(err, needs, needs&^a.BotPermissions); text != "" {
		return Errorf("%s", text)
	}
	return err
}
