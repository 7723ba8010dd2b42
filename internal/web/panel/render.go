package panel

import (
	"bytes"
	"cmp"
	"embed"
	"html/template"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

//go:embed templates
var templates embed.FS

func parseTemplates() *template.Template {
	return template.Must(template.New("").Funcs(template.FuncMap{"count": phrase.Count}).ParseFS(templates, "templates/*.html"))
}

// A page names at most this many users, and waits this long for their names.
const (
	maxUsernames  = 200
	namesPatience = time.Second
)

// view is the data of one template.
type view interface{ template() string }

// page is a view with what goes around it.
type page struct {
	Title  string
	view   view
	status int // if not 200

	Server, Home string // empty before a sign-in
	Tabs         []tab
	Reader       *prose
}

type tab struct {
	Label, Path string
	Current     bool
}

// tabs shows each page to those who may run one of some commands.
var tabs = []struct {
	label, path string
	commands    []permissions.Pattern
}{
	{"Matrix", "", []permissions.Pattern{analysis.ConfigOverview}},
	{"Ranks and roles", "ranks", []permissions.Pattern{analysis.ConfigRanks, analysis.ConfigRoles}},
	{"Exceptions", "exceptions", []permissions.Pattern{analysis.ConfigMembers, analysis.ConfigOverrides, analysis.ConfigCommands, analysis.ConfigChannels}},
	{"Audit", "audit", []permissions.Pattern{analysis.ConfigAudit}},
	{"Cases", "cases", []permissions.Pattern{moderation.SearchCommand}},
	{"Doctor", "doctor", []permissions.Pattern{analysis.ConfigDoctor}},
}

// prose is some of the bot's Markdown. It is read last, when all users on the page are known.
type prose struct {
	markdown string
	Spans    []wording.Span
	// Members is where a user's name leads, up to their ID. It may be empty.
	Members string
}

func (r *request) say(markdown string) *prose {
	p := &prose{markdown: markdown}
	r.prose = append(r.prose, p)
	return p
}

// sayEach makes a paragraph of each line, without the marks of lists and quotations.
func (r *request) sayEach(lines []string) (all []*prose) {
	for line := range strings.Lines(strings.Join(lines, "\n")) {
		if line = strings.TrimPrefix(strings.TrimPrefix(strings.TrimSpace(line), "- "), "> "); line != "" {
			all = append(all, r.say(line))
		}
	}
	return all
}

// learnUsernames has the page's names know some users.
func (r *request) learnUsernames(users []permissions.ID) {
	users = slices.Compact(slices.Sorted(slices.Values(users)))
	r.names.Usernames = r.usernames.Of(r, r.Actor.Server.ID, users[:min(len(users), maxUsernames)], namesPatience)
}

// show sends a page to a member who is signed in.
func (r *request) show(w http.ResponseWriter, p page) {
	p.Server, p.Home, p.Reader = phrase.Name(r.Actor.Server.Name, 100), home(r.Actor.Server.ID), r.say(phrase.User(r.Actor.ID))
	for _, t := range tabs {
		if slices.ContainsFunc(t.commands, r.may) {
			p.Tabs = append(p.Tabs, tab{t.label, p.Home + t.path, r.http.URL.Path == p.Home+t.path})
		}
	}
	var users []permissions.ID
	for _, said := range r.prose {
		users = append(users, wording.Mentioned(said.markdown)...)
	}
	r.learnUsernames(users)
	linked := r.may(analysis.AccessExplain) && r.may(analysis.ConfigOverview)
	for _, said := range r.prose {
		said.Spans = r.names.Spans(said.markdown)
		if linked {
			said.Members = p.Home + "?member="
		}
	}
	r.write(w, p)
}

func (p *panel) write(w http.ResponseWriter, shown page) {
	var b bytes.Buffer
	if err := cmp.Or(
		p.templates.ExecuteTemplate(&b, "top", shown),
		p.templates.ExecuteTemplate(&b, shown.view.template(), shown.view),
		p.templates.ExecuteTemplate(&b, "bottom", shown),
	); err != nil {
		p.router.Explain(err, app.Actor{}).Write(w)
		return
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(cmp.Or(shown.status, http.StatusOK))
	_, _ = b.WriteTo(w) // it fails only if the browser has gone
}

// notice is a page that only says something.
type notice struct {
	Text string
	Code permissions.Code
}

func (notice) template() string { return "notice" }

func problemPage(problem *serving.Problem) page {
	title := "That did not work"
	if problem.Status == http.StatusForbidden {
		title = "You cannot do that"
	}
	return page{Title: title, view: notice{problem.Detail, problem.Code}, status: problem.Status}
}
