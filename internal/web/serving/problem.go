package serving

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"net/http"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// ProblemType is the media type of a Problem.
const ProblemType = "application/problem+json"

// Problem is an error as RFC 9457 describes it.
type Problem struct {
	Title  string           `json:"title"`
	Status int              `json:"status"`
	Detail string           `json:"detail" doc:"The cause, in plain text"`
	Code   permissions.Code `json:"code,omitempty" doc:"The refusal's code, as in Discord"`

	_ struct{} `additionalProperties:"true"` // a malformed request also gets "errors"
}

// NewProblem returns a Problem without a code.
func NewProblem(status int, detail string) *Problem {
	return &Problem{Title: http.StatusText(status), Status: status, Detail: detail}
}

func (p *Problem) Error() string { return p.Detail }

// GetStatus implements huma.StatusError.
func (p *Problem) GetStatus() int { return p.Status }

// ContentType implements huma.ContentTypeFilter.
func (*Problem) ContentType(string) string { return ProblemType }

// GetHeaders implements huma.HeadersError.
func (p *Problem) GetHeaders() http.Header {
	switch p.Status {
	case http.StatusUnauthorized:
		return http.Header{"Www-Authenticate": {"Bearer"}}
	case http.StatusTooManyRequests, http.StatusServiceUnavailable:
		return http.Header{"Retry-After": {"1"}}
	}
	return nil
}

// Write sends the problem as the response.
func (p *Problem) Write(w http.ResponseWriter) {
	maps.Copy(w.Header(), p.GetHeaders())
	w.Header().Set("Content-Type", ProblemType)
	w.WriteHeader(p.Status)
	_ = json.NewEncoder(w).Encode(p) // it fails only if the client has gone
}

// Explain turns the error of a use case into a Problem for an actor, who may be nobody
// yet. It logs those that are the bot's own.
func (r *Router) Explain(err error, actor app.Actor) *Problem {
	var names wording.Names
	if actor.Server != nil {
		names = actor.Names()
	}
	if problem, ok := errors.AsType[*Problem](err); ok {
		return problem
	}
	if denial, ok := errors.AsType[*app.Denial](err); ok {
		return refused(denial.Decision.Code, names.Text(names.Denial(denial.Request.Command, denial.Decision)))
	}
	if refusal, ok := errors.AsType[*permissions.Refusal](err); ok {
		if refusal.Rule != nil {
			return refused(refusal.Code, refusal.Reason+" The rule in the way: "+names.Text(names.Rule(refusal.Rule))+".")
		}
		return refused(refusal.Code, refusal.Reason)
	}
	switch told, isTold := errors.AsType[*app.Error](err); {
	case isTold && told.Missing:
		return NewProblem(http.StatusNotFound, names.Text(told.Error()))
	case isTold:
		return refused("", names.Text(told.Error()))
	case errors.Is(err, remote.ErrUnknown):
		return NewProblem(http.StatusUnauthorized, "Send a valid key as Authorization: Bearer. /config api makes one.")
	case errors.Is(err, rules.ErrStale):
		return NewProblem(http.StatusPreconditionFailed, "The rules have changed since the version in If-Match, so nothing was saved. Read them again.")
	case errors.Is(err, app.ErrTooFast):
		return NewProblem(http.StatusTooManyRequests, "That is too many requests. Try again in a second.")
	case !errors.Is(err, context.Canceled):
		r.logger.Error("a request over HTTP failed", "error", err)
	}
	return refused(permissions.CodeUnavailable, "The bot could not finish that: its database or Discord may not be answering. "+
		"Check whether it took effect before you try again. The bot's log has the cause.")
}

func refused(code permissions.Code, detail string) *Problem {
	status := http.StatusForbidden
	switch code {
	case "":
		status = http.StatusUnprocessableEntity
	case permissions.CodeUnavailable:
		status = http.StatusServiceUnavailable
	}
	problem := NewProblem(status, detail)
	problem.Code = code
	return problem
}
