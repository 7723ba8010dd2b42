package standin

import (
	"fmt"
	"net/http"
)

// refusal is an error as Discord's REST API gives it.
type refusal struct {
	status    int
	code      int
	message   string
	malformed bool // the request was wrong in itself, whatever the state of the world
}

func (r refusal) Error() string { return fmt.Sprintf("%d %s", r.code, r.message) }

var (
	errUnauthorized = refusal{status: http.StatusUnauthorized, message: "401: Unauthorized"}
	errOutage       = refusal{status: http.StatusServiceUnavailable, message: "503: Service Unavailable"}
	errExpiredToken = refusal{status: http.StatusUnauthorized, code: 50027, message: "Invalid Webhook Token"}

	errUnknownChannel     = unknown(10003, "Channel")
	errUnknownGuild       = unknown(10004, "Guild")
	errUnknownMember      = unknown(10007, "Member")
	errUnknownMessage     = unknown(10008, "Message")
	errUnknownOverwrite   = unknown(10009, "Overwrite")
	errUnknownRole        = unknown(10011, "Role")
	errUnknownUser        = unknown(10013, "User")
	errUnknownWebhook     = unknown(10015, "Webhook")
	errUnknownBan         = unknown(10026, "Ban")
	errUnknownInteraction = unknown(10062, "interaction")

	errUnknownCommandPermissions = unknown(10066, "application command permissions")

	errMissingAccess      = forbidden(50001, "Missing Access")
	errNotAuthor          = forbidden(50005, "Cannot edit a message authored by another user")
	errDMsClosed          = forbidden(50007, "Cannot send messages to this user")
	errMissingPermissions = forbidden(50013, "Missing Permissions")
	errSystemMessage      = forbidden(50021, "Cannot execute action on a system message")
	errNoMutualGuild      = forbidden(50278, "Cannot send messages to this user due to having no mutual guilds")
	errThreadLocked       = forbidden(160005, "Thread is locked")

	errDailyCommands  = bad(30034, "Max number of daily application command creates has been reached (200)")
	errInDM           = bad(50003, "Cannot execute action on a DM channel")
	errNotText        = bad(50008, "Cannot send messages in a non-text channel")
	errChannelType    = bad(50024, "Cannot execute action on this channel type")
	errTooOld         = bad(50034, "You can only bulk delete messages that are under 14 days old")
	errThreadArchived = bad(50083, "Thread is archived")
	errEntryPoint     = bad(50240, "A bulk update cannot remove the application's Entry Point command")
	errOnboarding     = bad(350003, "Onboarding channels must be readable by everyone")

	errUnknownRoute = refusal{status: http.StatusNotFound, message: "404: Not Found", malformed: true}
	errTooLarge     = refusal{status: http.StatusRequestEntityTooLarge, code: 40005, message: "Request entity too large", malformed: true}
	errNotForBots   = refusal{status: http.StatusForbidden, code: 20001, message: "Bots cannot use this endpoint", malformed: true}
	errAcknowledged = malformed(40060, "Interaction has already been acknowledged")
	errEmptyMessage = malformed(50006, "Cannot send an empty message")
	errBulkCount    = malformed(50016, "Provide at least 2 and at most 100 messages to delete")
)

func unknown(code int, what string) refusal {
	return refusal{status: http.StatusNotFound, code: code, message: "Unknown " + what}
}

func forbidden(code int, message string) refusal {
	return refusal{status: http.StatusForbidden, code: code, message: message}
}

func bad(code int, message string) refusal {
	return refusal{status: http.StatusBadRequest, code: code, message: message}
}

func malformed(code int, message string) refusal {
	return refusal{status: http.StatusBadRequest, code: code, message: message, malformed: true}
}

func invalid(format string, args ...any) refusal {
	return malformed(50035, "Invalid Form Body: "+fmt.Sprintf(format, args...))
}
