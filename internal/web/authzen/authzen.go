// Package authzen answers other programs' questions to the gate, as OpenID AuthZEN 1.0
// describes them. The handlers are plain ones, since that spec asks for 400 where huma
// gives 422, and for unknown fields to be ignored.
package authzen

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/web/serving"
)

// Prefix starts the paths of the decisions.
const Prefix = "/access/v1/"

// maxBatch is the most evaluations that one request holds.
const maxBatch = 200

type decider struct {
	router *serving.Router
	access *remote.Access
}

// Add adds the routes of the decisions.
func Add(router *serving.Router, access *remote.Access) {
	d := decider{router, access}
	router.HandleFunc("POST "+Prefix+"evaluation", handle(d, evaluateOne))
	router.HandleFunc("POST "+Prefix+"evaluations", handle(d, evaluateBatch))
	router.HandleFunc("GET /.well-known/authzen-configuration", d.describe)
}

func (d decider) describe(w http.ResponseWriter, r *http.Request) {
	base := d.access.URL()
	if base == "" {
		base = "http://" + r.Host
	}
	respond(w, map[string]string{
		"policy_decision_point":       base,
		"access_evaluation_endpoint":  base + Prefix + "evaluation",
		"access_evaluations_endpoint": base + Prefix + "evaluations",
	})
}

func handle[In, Out any](d decider, evaluate func(context.Context, remote.Asker, In) (Out, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if id := r.Header["X-Request-Id"]; id != nil {
			w.Header()["X-Request-ID"] = id
		}
		var (
			in  In
			out Out
		)
		asker, actor, err := d.access.Ask(r.Context(), serving.Bearer(r))
		if err == nil {
			err = decode(w, r, &in)
		}
		if err == nil {
			out, err = evaluate(r.Context(), asker, in)
		}
		if err != nil {
			d.router.Explain(err, actor).Write(w)
			return
		}
		respond(w, out)
	}
}

func decode[In any](w http.ResponseWriter, r *http.Request, in *In) error {
	if mediaType, _, _ := strings.Cut(r.Header.Get("Content-Type"), ";"); !strings.EqualFold(strings.TrimSpace(mediaType), "application/json") {
		return malformed("Send the body as Content-Type: application/json.")
	}
	body, err := serving.Body(w, r)
	if err != nil {
		return err
	}
	err = json.Unmarshal(body, in)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return malformed("%s cannot be a JSON %s. IDs are strings.", cmp.Or(wrong.Field, "The body"), wrong.Value)
	} else if err != nil {
		return malformed("The body cannot be read: %v.", err)
	}
	return nil
}

func malformed(format string, args ...any) error {
	return serving.NewProblem(http.StatusBadRequest, fmt.Sprintf(format, args...))
}

func respond[Out any](w http.ResponseWriter, out Out) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(out) // it fails only if the client has gone
}
