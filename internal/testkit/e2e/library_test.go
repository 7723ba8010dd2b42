//go:build unix

package e2e

import (
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// asModule copies an example into a stranger's module, which cannot import an internal
// package, and returns its folder. That asks for the checkout's versions, so it needs no network.
func asModule(t *testing.T, example string, more map[string]string) string {
	t.Helper()
	const module = "github.com/rankgate/rankgate"
	root, dir := get(filepath.Abs(checkout))(t), t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS(filepath.Join(root, "examples", example))))
	read := func(name string) string { return string(get(os.ReadFile(filepath.Join(root, name)))(t)) }
	files := map[string]string{
		"go.sum": read("go.sum"),
		"go.mod": strings.Replace(read("go.mod"), "module "+module, "module example.com/"+example, 1) +
			fmt.Sprintf("\nrequire %[1]s v0.0.0\n\nreplace %[1]s => %[2]q\n", module, root),
	}
	maps.Copy(files, more)
	for name, content := range files {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600))
	}
	return dir
}

func runGo(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	cmd.Env = append(cmd.Environ(), "GOPROXY=off", "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
}

func build(t *testing.T, dir string) (program string) {
	t.Helper()
	program = filepath.Join(dir, "example")
	runGo(t, goBuild(dir, program, "-ldflags=-w"))
	return program
}

// toStandIn has an example's own session, which knows only Discord's address, use the stand-in.
const toStandIn = `package main

import (
	"net/http"
	"net/url"
	"os"
)

type redirect struct{ http.RoundTripper }

func (r redirect) RoundTrip(req *http.Request) (*http.Response, error) {
	standIn, err := url.Parse(os.Getenv("RANKGATE_DISCORD_API_URL"))
	if err != nil {
		return nil, err
	}
	req = req.Clone(req.Context())
	req.URL.Scheme, req.URL.Host = standIn.Scheme, standIn.Host
	return r.RoundTripper.RoundTrip(req)
}

func init() { http.DefaultTransport = redirect{http.DefaultTransport} }
`

func TestAnExistingBotAsASeparateModule(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "").with("DATABASE_URL", "the-hosts-own.db")
	w.program = build(t, asModule(t, "existing", map[string]string{"standin.go": toStandIn}))
	w.write("config.yaml", "database: {url: the-hosts-own.db, pool: 5}\nprefix: '!'\n")
	ann, bob := w.Join("ann"), w.Join("bob")
	bot := w.launch().logs("the party bot is running")

	ann.Run("party", nil).Denied(permissions.CodeUnconfigured)
	w.Owner().Run("config commands", args{"command": "party", "rank": 1}).Says("Saved")
	w.Owner().Run("config members", args{"user": ann.ID, "rank": 1}).Says("/party", "High Five")
	party := ann.Run("party", nil).Says("The party is on")

	w.Discord.RequestReconnect()
	w.Eventually("the bot resumes", func() bool { return w.Discord.Resumes() == 1 })
	party.As(bob).Click("Join").Says("One more guest")
	party.As(bob).Click("End").Denied(permissions.CodeRank)
	ann.OnUser("High Five", bob.ID).Says("High five!")
	ann.Run("help", nil).Says("I throw parties")
	w.Discord.Post(w.General, standin.Post{Author: bob.ID, Content: "hello <@" + w.Discord.Bot().String() + ">"})
	w.Eventually("the listener answers", func() bool {
		return slices.ContainsFunc(w.Discord.Messages(w.General), func(m standin.Message) bool { return strings.Contains(m.Content, "You called?") })
	})
	bot.stop()
	if files := w.files(); !slices.Equal(files, []string{"config.yaml", "rankgate.db"}) {
		t.Errorf("the folder holds %q", files)
	}
}

func TestExampleAsASeparateModule(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "")
	dir := asModule(t, "dice", nil)
	w.program = build(t, dir)
	test := exec.Command("go", "test", "-vet=off", fmt.Sprint("-race=", raceDetector()))
	test.Dir = dir
	runGo(t, test)
	regulars := w.Role("Regulars", 0)
	ann, bob, die := w.Join("ann", regulars), w.Join("bob"), args{"sides": 6}
	bot := w.start()
	ann.Run("roll", die).Denied(permissions.CodeUnconfigured)

	overview := w.Owner().Run("config overview", nil)
	overview.Click("Commands").Select("Choose a module", "fun").Select("Choose a command", "/roll").
		Select("Set the rank it needs", "1").Says("Saved")
	overview.Click("Roles").Pick("Or choose a role to set its rank", regulars).Select("Set its rank", "2").Says("Saved", "/roll")

	w.Discord.RequestReconnect()
	w.Eventually("the bot resumes", func() bool { return w.Discord.Resumes() == 1 })
	ann.Run("roll", die).Says("You rolled", "at rank 2")
	ann.Run("roll", args{"sides": 1}).Says("at least 2 sides")
	bob.Run("roll", die).Denied(permissions.CodeRank)
	ann.Run("help", nil).Says("/roll")
	bob.Run("help", nil).Lacks("/roll")
	w.Owner().Run("access who", args{"command": "roll"}).Says("Regulars (rank 2)")
	overview.Click("Audit").Says("/roll").Click("Undo #1").Says("Undone")
	ann.Run("roll", die).Denied(permissions.CodeUnconfigured)
	bot.stop()
}
