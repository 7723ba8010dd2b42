// Package api is the HTTP API for one server's rules, audit log and cases. Its OpenAPI
// spec is made from the types here, so their names and tags are public.
package api

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"reflect"
	"strconv"
	"strings"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/permissions"
)

const guildPath = "/api/v1/guilds/{guild}"

type api struct {
	huma      huma.API
	router    *serving.Router
	access    *remote.Access
	editor    *rules.Editor
	inspector *rules.Inspector
	cases     *moderation.Cases
}

// Add adds the API's routes, and its spec.
func Add(router *serving.Router, access *remote.Access, editor *rules.Editor, inspector *rules.Inspector, cases *moderation.Cases) {
	config := huma.DefaultConfig("rankgate", "1")
	config.OpenAPIPath, config.DocsPath, config.SchemasPath, config.CreateHooks = "", "", "", nil
	config.Info.Description = "Read and change one Discord server's rules. A key acts as its maker, and each route is gated as its slash command."
	config.Components.SecuritySchemes = map[string]*huma.SecurityScheme{"key": {Type: "http", Scheme: "bearer", Description: "From /config api"}}
	config.Transformers = []huma.Transformer{nameTheCause}
	config.Security = []map[string][]string{{"key": {}}}

	a := &api{humago.New(router, config), router, access, editor, inspector, cases}
	a.huma.UseMiddleware(a.admit)
	a.addReads()
	a.addEdits()
	a.addRecords()
	router.HandleFunc("GET /api/v1/openapi.json", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(a.huma.OpenAPI()) // it fails only if the client has gone
	})
}

type actorKey struct{}

// admit finds the actor before the body is read, so that a stranger costs little.
func (a *api) admit(ctx huma.Context, next func(huma.Context)) {
	r, w := humago.Unwrap(ctx)
	working, cancel := context.WithTimeout(r.Context(), serving.Patience)
	defer cancel()
	caller, err := a.access.WithKey(working, remote.Request{
		Presented: serving.Bearer(r), Guild: snowflake.From(ctx.Param("guild")), Writes: ctx.Operation().Method != http.MethodGet,
	})
	if err == nil {
		err = checkOptions(r)
	}
	var body []byte
	if err == nil {
		body, err = serving.Body(w, r)
	}
	if err != nil {
		a.router.Explain(err, caller.Actor).Write(w)
		return
	}
	r.Body = io.NopCloser(bytes.NewReader(body))
	next(huma.WithContext(ctx, context.WithValue(caller, actorKey{}, caller.Actor)))
}

// checkOptions refuses what would be passed over, since an edit would then be saved that was
// meant as a dry run, or for one version only.
func checkOptions(r *http.Request) error {
	query, err := url.ParseQuery(r.URL.RawQuery)
	if err != nil {
		return serving.NewProblem(http.StatusBadRequest, "The query cannot be read: "+err.Error()+".")
	}
	if tags := r.Header.Values("If-Match"); tags != nil {
		query["If-Match"] = tags
	}
	for name, values := range query {
		if len(values) > 1 || values[0] == "" {
			return serving.NewProblem(http.StatusBadRequest, "Give "+name+" once and with a value, or leave it out.")
		}
	}
	return nil
}

// nameTheCause puts what huma finds wrong with a request where every other error has its cause.
func nameTheCause(_ huma.Context, _ string, body any) (any, error) {
	if problem, ok := body.(*huma.ErrorModel); ok && len(problem.Errors) > 0 {
		problem.Detail = phrase.Fit(phrase.Each(problem.Errors, func(e *huma.ErrorDetail) string { return e.Location + ": " + e.Message }), 500)
	}
	return body, nil
}

// InGuild is part of every route's input.
type InGuild struct {
	Guild string `path:"guild" doc:"The server's ID"`
}

type response[Body any] struct {
	ETag string `header:"ETag" doc:"The version of the server's rules, for If-Match"`
	Body Body
}

func respond[Body any](policy *permissions.Policy, body Body) *response[Body] {
	return &response[Body]{`"` + strconv.FormatInt(policy.Version(), 10) + `"`, body}
}

// operation describes a route, given as its method and its path below the server's.
func (a *api) operation(route, id, summary string) huma.Operation {
	method, path, _ := strings.Cut(route, " ")
	problem := a.huma.OpenAPI().Components.Schemas.Schema(reflect.TypeFor[serving.Problem](), true, "")
	return huma.Operation{
		Method: method, Path: guildPath + path, OperationID: id, Summary: summary,
		RejectUnknownQueryParameters: true,                    // or a mistyped dry_run would save
		MaxBodyBytes:                 -1, BodyReadTimeout: -1, // admit has read it
		Responses: map[string]*huma.Response{
			"default": {Description: "A refusal or an error", Content: map[string]*huma.MediaType{serving.ProblemType: {Schema: problem}}},
		},
	}
}

func register[In, Body any](a *api, op huma.Operation, handle func(context.Context, app.Actor, *In) (*response[Body], error)) {
	huma.Register(a.huma, op, func(ctx context.Context, in *In) (*response[Body], error) {
		actor := ctx.Value(actorKey{}).(app.Actor)
		out, err := handle(ctx, actor, in)
		if err != nil {
			return nil, a.router.Explain(err, actor)
		}
		return out, nil
	})
}

// parseID reads an ID in a path or a query, where empty text is none.
func parseID(text string) (permissions.ID, error) {
	id := snowflake.From(text)
	if id == 0 && text != "" {
		return 0, app.Errorf("“%s” is not a Discord ID.", phrase.Quote(text, 40))
	}
	return id, nil
}
