// Package panel is the web panel: a file and a template for each page. Pages are rendered
// on the server, and every edit is a form that is shown with its effect before it is saved.
package panel

import (
	"context"
	"embed"
	"html/template"
	"net/http"
	"net/url"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

//go:embed static
var static embed.FS

type panel struct {
	router    *serving.Router
	access    *remote.Access
	editor    *rules.Editor
	inspector *rules.Inspector
	cases     *moderation.Cases
	usernames *app.Usernames
	templates *template.Template
}

// Add adds the panel's pages.
func Add(router *serving.Router, access *remote.Access, editor *rules.Editor, inspector *rules.Inspector, cases *moderation.Cases, usernames *app.Usernames) {
	p := &panel{router, access, editor, inspector, cases, usernames, parseTemplates()}
	router.HandleFunc("GET /static/{file}", http.FileServerFS(static).ServeHTTP)
	router.HandleFunc("GET /{$}", p.showSignIn)
	router.HandleFunc("GET "+remote.SignInPath, p.showSignIn)
	router.HandleFunc("POST "+remote.SignInPath, p.signIn)
	router.HandleFunc("POST /servers/{guild}/sign-out", p.signOut)

	router.HandleFunc("GET /servers/{guild}/{$}", p.serve((*request).matrix))
	router.HandleFunc("GET /servers/{guild}/explain", p.serve((*request).explain))
	router.HandleFunc("GET /servers/{guild}/ranks", p.serve((*request).ranks))
	router.HandleFunc("GET /servers/{guild}/exceptions", p.serve((*request).exceptions))
	router.HandleFunc("GET /servers/{guild}/audit", p.serve((*request).audit))
	router.HandleFunc("GET /servers/{guild}/cases", p.serve((*request).searchCases))
	router.HandleFunc("GET /servers/{guild}/cases/{number}", p.serve((*request).viewCase))
	router.HandleFunc("GET /servers/{guild}/doctor", p.serve((*request).doctor))
	router.HandleFunc("POST /servers/{guild}/edit", p.serve((*request).edit))
}

// request is a member's visit to one page.
type request struct {
	*panel
	remote.Caller
	http  *http.Request
	form  url.Values // the query, or what was posted
	names wording.Names
	prose []*prose // all that the page says
}

func home(guild permissions.ID) string { return "/servers/" + guild.String() + "/" }

// serve gates each request afresh.
func (p *panel) serve(draw func(*request) (page, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, httpRequest *http.Request) {
		ctx, cancel := context.WithTimeout(httpRequest.Context(), serving.Patience)
		defer cancel()
		caller, err := p.access.WithSignIn(ctx, remote.Request{
			Presented: cookieOf(httpRequest), Guild: snowflake.From(httpRequest.PathValue("guild")), Writes: httpRequest.Method == http.MethodPost,
		})
		if err != nil {
			p.turnAway(w, err, caller.Actor)
			return
		}
		r := &request{panel: p, Caller: caller, http: httpRequest, names: caller.Actor.Names()}
		var drawn page
		if r.form, err = formOf(w, httpRequest); err == nil {
			drawn, err = draw(r)
		}
		if err != nil {
			drawn = problemPage(p.router.Explain(err, r.Actor))
		}
		r.show(w, drawn)
	}
}

func (r *request) may(command permissions.Pattern) bool { return r.inspector.May(r.Actor, command) }
