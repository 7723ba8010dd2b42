package authzen

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/permissions"
)

type evaluation struct {
	Subject *struct {
		Type       string `json:"type"`
		ID         string `json:"id"`
		Properties struct {
			Roles []permissions.ID `json:"roles"`
		} `json:"properties"`
	} `json:"subject"`
	Action *struct {
		Name string `json:"name"`
	} `json:"action"`
	Resource *struct {
		Type       string `json:"type"`
		ID         string `json:"id"`
		Properties struct {
			Guild permissions.ID `json:"guild"`
		} `json:"properties"`
	} `json:"resource"`
}

type decision struct {
	Decision bool   `json:"decision"`
	Context  reason `json:"context"`
}

type reason struct {
	Code    permissions.Code `json:"code"`
	Rank    permissions.Rank `json:"rank"`
	Message string           `json:"message"`
}

// question leaves zero a subject that is no member and a resource that is no channel,
// which are refused like any that Discord does not know.
func (e evaluation) question() (remote.Question, error) {
	switch {
	case e.Subject == nil || e.Subject.Type == "" || e.Subject.ID == "":
		return remote.Question{}, malformed("A subject with a type and an id is required.")
	case e.Action == nil || e.Action.Name == "":
		return remote.Question{}, malformed("An action with a name is required.")
	case e.Resource == nil || e.Resource.Type == "" || e.Resource.ID == "":
		return remote.Question{}, malformed("A resource with a type and an id is required.")
	}
	roles := e.Subject.Properties.Roles
	q := remote.Question{Command: e.Action.Name, Guild: e.Resource.Properties.Guild, Roles: roles, RolesKnown: roles != nil}
	if e.Subject.Type == "member" {
		q.User = snowflake.From(e.Subject.ID)
	}
	if e.Resource.Type == "channel" {
		q.Channel = snowflake.From(e.Resource.ID)
	}
	return q, nil
}

func evaluateOne(ctx context.Context, asker remote.Asker, e evaluation) (decision, error) {
	q, err := e.question()
	if err != nil {
		return decision{}, err
	}
	answer, err := asker.Decide(ctx, q)
	if errors.Is(err, remote.ErrNoGuild) {
		err = malformed("With web.check_token, name the server in resource.properties.guild.")
	}
	return decision{answer.Allowed, reason{answer.Code, answer.Rank, answer.Message}}, err
}

// semantic says when a batch ends.
type semantic string

const (
	executeAll          semantic = "execute_all"
	denyOnFirstDeny     semantic = "deny_on_first_deny"
	permitOnFirstPermit semantic = "permit_on_first_permit"
)

type batch struct {
	evaluation               // the defaults
	Evaluations []evaluation `json:"evaluations"`
	Options     struct {
		Semantic semantic `json:"evaluations_semantic"`
	} `json:"options"`
}

// decisions holds a list or, for a batch without evaluations, one decision.
type decisions struct {
	*decision
	Evaluations []decision `json:"evaluations,omitempty"`
}

func evaluateBatch(ctx context.Context, asker remote.Asker, b batch) (all decisions, err error) {
	ends := cmp.Or(b.Options.Semantic, executeAll)
	switch {
	case !slices.Contains([]semantic{executeAll, denyOnFirstDeny, permitOnFirstPermit}, ends):
		return all, malformed("evaluations_semantic is %s, %s or %s.", executeAll, denyOnFirstDeny, permitOnFirstPermit)
	case len(b.Evaluations) > maxBatch:
		return all, malformed("A batch holds at most %d evaluations, and this has %d.", maxBatch, len(b.Evaluations))
	case len(b.Evaluations) == 0:
		one, err := evaluateOne(ctx, asker, b.evaluation)
		return decisions{decision: &one}, err
	}
	ctx, cancel := context.WithTimeout(ctx, serving.Patience)
	defer cancel()
	for _, e := range b.Evaluations {
		d, err := evaluateOne(ctx, asker, evaluation{cmp.Or(e.Subject, b.Subject), cmp.Or(e.Action, b.Action), cmp.Or(e.Resource, b.Resource)})
		if problem, ok := errors.AsType[*serving.Problem](err); ok {
			d = decision{Context: reason{Code: permissions.CodeUnconfigured, Message: problem.Detail}}
		} else if err != nil {
			return decisions{}, err
		}
		all.Evaluations = append(all.Evaluations, d)
		if ends == denyOnFirstDeny && !d.Decision || ends == permitOnFirstPermit && d.Decision {
			break
		}
	}
	return all, nil
}
