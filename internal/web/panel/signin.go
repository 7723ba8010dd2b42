package panel

import (
	"errors"
	"net/http"
	"strings"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/permissions"
)

const cookieName = "rankgate"

func cookieOf(r *http.Request) remote.Presented {
	cookie, err := r.Cookie(cookieName)
	if err != nil {
		return serving.Present(r, "")
	}
	return serving.Present(r, cookie.Value)
}

// setCookie scopes a sign-in to its server's pages, so that a browser can hold one for each.
func (p *panel) setCookie(w http.ResponseWriter, guild permissions.ID, secret string, seconds int) {
	http.SetCookie(w, &http.Cookie{
		Name: cookieName, Value: secret, Path: home(guild), MaxAge: seconds,
		HttpOnly: true, SameSite: http.SameSiteStrictMode, Secure: strings.HasPrefix(p.access.URL(), "https:"),
	})
}

type signInView struct{}

func (signInView) template() string { return "sign-in" }

// showSignIn spends nothing: the token is in the fragment, from where the page posts it.
func (p *panel) showSignIn(w http.ResponseWriter, _ *http.Request) {
	p.write(w, page{Title: "Sign in", view: signInView{}})
}

func (p *panel) signIn(w http.ResponseWriter, r *http.Request) {
	form, err := formOf(w, r)
	if err != nil {
		p.turnAway(w, err, app.Actor{})
		return
	}
	secret, guild, err := p.access.SignIn(r.Context(), serving.Present(r, form.Get("token")))
	if err != nil {
		p.turnAway(w, err, app.Actor{})
		return
	}
	p.setCookie(w, guild, secret, int(remote.SignInLifetime.Seconds()))
	http.Redirect(w, r, home(guild), http.StatusSeeOther)
}

func (p *panel) signOut(w http.ResponseWriter, r *http.Request) {
	if err := p.access.SignOut(r.Context(), cookieOf(r)); err != nil {
		p.turnAway(w, err, app.Actor{})
		return
	}
	p.setCookie(w, snowflake.From(r.PathValue("guild")), "", -1)
	p.write(w, page{Title: "Signed out", view: notice{Text: "To come back, run /config web in Discord."}})
}

// turnAway answers someone who is not let in, and so shows nothing of the server.
func (p *panel) turnAway(w http.ResponseWriter, err error, actor app.Actor) {
	shown := problemPage(p.router.Explain(err, actor))
	if errors.Is(err, remote.ErrUnknown) {
		shown.Title = "You are not signed in"
		shown.view = notice{Text: "Run /config web in Discord for a new link. A link works once, for five minutes, and a sign-in lasts an hour."}
	}
	p.write(w, shown)
}
