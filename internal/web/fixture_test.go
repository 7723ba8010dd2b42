package web_test

import (
	"encoding/json"
	"html"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func TestMain(m *testing.M) { os.Exit(dbtest.Main(m)) }

type args = bottest.Args

const checkToken = "a-token-for-decisions-only"

// world is a bot that serves HTTP, with an admin at rank 5 who has /config and /access.
type world struct {
	*bottest.World
	admin bottest.User
	spec  func() routers.Router
}

func serve(c *config.Config) {
	c.Web = config.Web{Listen: "127.0.0.1:0", CheckToken: checkToken}
	c.External.Commands = []string{"music.play", "music.skip"}
}

func start(t testing.TB, o bottest.Options) world {
	t.Helper()
	if o.Configure == nil {
		o.Configure = serve
	}
	w := world{World: bottest.Start(t, o)}
	w.admin = w.Ranked("admin", 5)
	for pattern, rank := range map[permissions.Pattern]permissions.Rank{"config": 5, "access": 3, "moderation": 3, "channel": 3} {
		w.Put(permissions.Requirement{Pattern: pattern, Rank: rank})
	}
	w.spec = sync.OnceValue(func() routers.Router {
		spec, err := openapi3.NewLoader().LoadFromData([]byte(w.client("").send("GET /api/v1/openapi.json", "").body))
		w.must(err)
		router, err := legacy.NewRouter(spec) // which validates the spec
		w.must(err)
		return router
	})
	return w
}

func (w world) must(err error) {
	w.T.Helper()
	if err != nil {
		w.T.Fatal(err)
	}
}

// Role also waits until the bot has heard of it, since a request can overtake the gateway.
func (w world) Role(name string, allowed standin.Permissions) permissions.ID {
	id := w.World.Role(name, allowed)
	w.AwaitEvents()
	return id
}

// Channel waits as Role does.
func (w world) Channel(name string) permissions.ID {
	id := w.World.Channel(name)
	w.AwaitEvents()
	return id
}

func (w world) find(pattern, text string) string {
	w.T.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(text)
	if match == nil {
		w.T.Fatalf("nothing matches %s in:\n%s", pattern, text)
	}
	return match[len(match)-1]
}

// client is a program with a key, or a browser. {guild} in a path stands for the server's ID.
type client struct {
	world
	http   *http.Client
	secret string
	header http.Header
}

func (w world) client(key string) client {
	jar, err := cookiejar.New(nil)
	w.must(err)
	c := client{w, &http.Client{Jar: jar, Transport: &http.Transport{}}, key, http.Header{"Content-Type": {"application/json"}}}
	w.T.Cleanup(c.http.CloseIdleConnections)
	if key == "" {
		return c
	}
	return c.with("Authorization", "Bearer "+key)
}

func (w world) key(maker bottest.User, name, access string) client {
	w.T.Helper()
	return w.client(w.find(`rg_\w+`, maker.Run("config api", args{"name": name, "access": access}).Text()))
}

func (w world) token(user bottest.User) string {
	w.T.Helper()
	return w.find(`/sign-in#(\w+)`, user.Run("config web", nil).Text())
}

func (w world) browser(user bottest.User) client {
	w.T.Helper()
	c := w.client("").with("Content-Type", "application/x-www-form-urlencoded")
	c.send("POST /sign-in", "token="+w.token(user))
	return c
}

func (c client) with(name, value string) client {
	c.header = c.header.Clone()
	c.header.Set(name, value)
	return c
}

type answer struct {
	world
	route  string
	status int
	header http.Header
	body   string
}

// send also holds each answer of the API against the published spec.
func (c client) send(route, body string) answer {
	c.T.Helper()
	method, path, _ := strings.Cut(strings.ReplaceAll(route, "{guild}", c.Guild.String()), " ")
	request, err := http.NewRequestWithContext(c.T.Context(), method, c.address()+path, strings.NewReader(body))
	c.must(err)
	request.Header = c.header.Clone()
	response, err := c.http.Do(request)
	c.must(err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	c.must(err)

	if strings.HasPrefix(path, "/api/v1/guilds/") && response.StatusCode != http.StatusMethodNotAllowed {
		described, params, err := c.spec().FindRoute(request)
		c.must(err)
		input := &openapi3filter.ResponseValidationInput{
			RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, PathParams: params, Route: described},
			Status:                 response.StatusCode, Header: response.Header, Options: &openapi3filter.Options{IncludeResponseStatus: true},
		}
		if err := openapi3filter.ValidateResponse(c.T.Context(), input.SetBodyBytes(data)); err != nil {
			c.T.Fatalf("%s breaks the spec: %v\n%s", route, err, data)
		}
	}
	return answer{c.world, route, response.StatusCode, response.Header, string(data)}
}

// address is where the bot listens, which its log says.
func (w world) address() string {
	all := regexp.MustCompile(`web panel" address=(\S+)`).FindAllStringSubmatch(w.Log(), -1)
	return "http://" + all[len(all)-1][1]
}

// api sends to a route below the server's.
func (c client) api(route, body string) answer {
	c.T.Helper()
	return c.send(strings.Replace(route, " ", " /api/v1/guilds/{guild}", 1), body)
}

func (c client) page(path string) answer {
	c.T.Helper()
	return c.send("GET /servers/{guild}/"+path, "")
}

func (c client) post(form url.Values) answer {
	c.T.Helper()
	return c.send("POST /servers/{guild}/edit", form.Encode())
}

// confirm sends the form of a preview.
func (c client) confirm(preview answer) answer {
	c.T.Helper()
	form := url.Values{}
	for _, field := range regexp.MustCompile(`type="hidden" name="(.*?)" value="(.*?)"`).FindAllStringSubmatch(preview.is(200, "Confirm").body, -1) {
		form.Set(field[1], html.UnescapeString(field[2]))
	}
	return c.post(form)
}

func (a answer) is(status int, parts ...string) answer {
	a.T.Helper()
	if a.status != status {
		a.T.Fatalf("%s gave %d, want %d:\n%s", a.route, a.status, status, a.body)
	}
	for _, part := range parts {
		if !strings.Contains(a.body, part) {
			a.T.Fatalf("%s lacks %q:\n%s", a.route, part, a.body)
		}
	}
	return a
}

func (a answer) lacks(parts ...string) answer {
	a.T.Helper()
	for _, part := range parts {
		if strings.Contains(a.body, part) {
			a.T.Fatalf("%s holds %q:\n%s", a.route, part, a.body)
		}
	}
	return a
}

func (a answer) denied(code permissions.Code) answer {
	a.T.Helper()
	return a.is(http.StatusForbidden, string(code))
}

func decode[T any](a answer) (value T) {
	a.T.Helper()
	a.must(json.Unmarshal([]byte(a.body), &value))
	return value
}
