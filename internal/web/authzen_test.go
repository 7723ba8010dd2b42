package web_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

const (
	evaluation  = "POST /access/v1/evaluation"
	evaluations = "POST /access/v1/evaluations"
)

func (w world) question(member permissions.ID, command string, channel permissions.ID) string {
	return fmt.Sprintf(`{"subject": {"type": "member", "id": "%s"}, "action": {"name": %q},
		"resource": {"type": "channel", "id": "%s", "properties": {"guild": "%s"}}}`, member, command, channel, w.Guild)
}

// The protocol cases of the Basic, Batch and Discovery levels of AuthZEN's certification
// scenario. In this fixture ann may play and skip, and bob may only play.
func TestTheDecisionsFollowAuthZEN(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	w.Put(permissions.Requirement{Pattern: "music.play"}, permissions.Requirement{Pattern: "music.skip", Rank: 2})
	member := func(u bottest.User) string { return `"subject": {"type": "member", "id": "` + u.ID.String() + `"}` }
	expand := strings.NewReplacer(
		"ANN", member(w.Ranked("ann", 2)), "BOB", member(w.Join("bob")), "PLAY", `"action": {"name": "music.play"}`, "SKIP", `"action": {"name": "music.skip"}`,
		"HERE", `"resource": {"type": "channel", "id": "`+w.General.String()+`"}`,
	).Replace
	key := w.key(w.admin, "key", "read")

	for body, want := range map[string]bool{
		`{ANN, SKIP, HERE}`: true, `{BOB, SKIP, HERE}`: false, `{BOB, PLAY, HERE, "context": {"time": "now"}}`: true,
		`{BOB, HERE, "action": {"name": "music.play", "properties": {"loud": true}}, "later": {"field": 1}}`: true,
		`{BOB, PLAY, HERE, "evaluations": []}`:                          true,
		`{"subject": {"type": "user", "id": "alice"}, PLAY, HERE}`:      false,
		`{ANN, PLAY, "resource": {"type": "record", "id": "record-1"}}`: false,
	} {
		for _, route := range []string{evaluation, evaluation, evaluations} {
			key.send(route, expand(body)).is(200, fmt.Sprintf(`{"decision":%t,"context":{`, want))
		}
	}
	for _, body := range []string{
		`{PLAY, HERE}`, `{ANN, HERE}`, `{ANN, PLAY}`, `{"subject": {"id": "1"}, PLAY, HERE}`, `{"subject": {"type": "member"}, PLAY, HERE}`,
		`{ANN, "action": {}, HERE}`, `{ANN, PLAY, "resource": {"id": "1"}}`, `{ANN, PLAY, "resource": {"type": "channel"}}`,
		`{ANN, PLAY,`, ``, `{"subject": "ann", PLAY, HERE}`, `{ANN, "action": {"name": 1}, HERE}`,
	} {
		key.send(evaluation, expand(body)).is(400)
		key.send(evaluations, expand(body)).is(400)
	}
	key.with("Content-Type", "text/plain").send(evaluation, expand(`{ANN, PLAY, HERE}`)).is(400)
	for _, c := range []client{key, w.client("")} {
		if id := c.with("X-Request-ID", "r-1").send(evaluation, expand(`{ANN, PLAY, HERE}`)).header.Get("X-Request-ID"); id != "r-1" {
			t.Errorf("X-Request-ID is %q", id)
		}
	}

	for body, want := range map[string][]bool{
		`{BOB, HERE, "evaluations": [{PLAY}, {SKIP}]}`:                                                                        {true, false},
		`{"evaluations": [{BOB, SKIP, HERE}, {ANN, SKIP, HERE, "context": {}}], "context": {"a": 1}}`:                         {false, true},
		`{BOB, SKIP, HERE, "evaluations": [{}, {ANN}]}`:                                                                       {false, true},
		`{ANN, PLAY, "evaluations": [{}, {HERE}], "options": {"evaluations_semantic": "execute_all"}}`:                        {false, true},
		`{BOB, HERE, "evaluations": [{PLAY}, {SKIP}, {PLAY}], "options": {"evaluations_semantic": "deny_on_first_deny"}}`:     {true, false},
		`{BOB, HERE, "evaluations": [{SKIP}, {PLAY}, {SKIP}], "options": {"evaluations_semantic": "permit_on_first_permit"}}`: {false, true},
	} {
		var got []bool
		answer := decode[struct {
			Decision    *bool
			Evaluations []struct{ Decision bool }
		}](key.send(evaluations, expand(body)).is(200))
		for _, e := range answer.Evaluations {
			got = append(got, e.Decision)
		}
		if !slices.Equal(got, want) || answer.Decision != nil {
			t.Errorf("%s gives %v, want %v", body, got, want)
		}
	}
	key.send(evaluations, expand(`{ANN, PLAY, HERE, "evaluations": [`+strings.Repeat("{},", 200)+`{}]}`)).is(400, "at most 200")

	base := w.address()
	found := w.client("").send("GET /.well-known/authzen-configuration", "").is(200,
		`"policy_decision_point":"`+base+`"`, `"access_evaluation_endpoint":"`+base+`/access/v1/evaluation"`, `"access_evaluations_endpoint"`)
	if found.header.Get("Content-Type") != "application/json" {
		t.Errorf("the metadata is %s", found.header.Get("Content-Type"))
	}
}

func TestADecisionIsTheGates(t *testing.T) {
	t.Parallel()
	w := start(t, bottest.Options{})
	token, ann, djs, radio := w.client(checkToken), w.Join("ann"), w.Role("DJs", 0), w.Channel("radio")
	ask := func(member permissions.ID, command string, channel permissions.ID) answer {
		t.Helper()
		return token.send(evaluation, w.question(member, command, channel)).is(200)
	}
	ask(ann.ID, "music.play", radio).is(200, `"decision":false`, `"code":"unconfigured"`)
	w.Owner().Run("config doctor", nil).Says("can run music.play and music.skip")
	w.Owner().Run("config commands", args{"command": "music", "rank": 2}).Says("Saved", "gain music.play and music.skip")
	w.Owner().Run("config roles", args{"role": djs, "rank": 2}).Says("Saved")
	w.Owner().Run("config overrides", args{"subject": ann.ID, "command": "music.play", "effect": "allow", "channel": radio}).Says("Saved")
	w.Owner().Run("access explain", args{"user": ann.ID, "command": "music.skip"}).Says("cannot run music.skip")
	w.Owner().Run("config audit", nil).Says("music.play")
	w.Owner().Run("config overview", nil).Says("music.play and music.skip")
	if slices.ContainsFunc(w.Discord.Commands(0), func(c standin.Command) bool { return strings.Contains(c.Name, "music") }) {
		t.Error("an external command was registered")
	}

	ask(ann.ID, "music.play", w.General).is(200, `"decision":false`, `"code":"rank","rank":0`, "It needs rank 2")
	ask(ann.ID, "music.play", w.Discord.AddThread(radio, standin.Channel{Name: "aside"})).is(200, `"decision":true`)
	asked := len(w.Discord.Requests())
	withRoles := strings.Replace(w.question(12345, "music.skip", radio), `"id": "12345"`, `"id": "12345", "properties": {"roles": ["`+djs.String()+`"]}`, 1)
	token.send(evaluation, withRoles).is(200, `"decision":true`, `"rank":2`)
	if len(w.Discord.Requests()) != asked {
		t.Error("Discord was asked, though the roles were given")
	}

	owner, foreign := w.Owner().ID, w.Discord.AddChannel(w.Discord.AddGuild(standin.Guild{Name: "Other"}).ID, standin.Channel{Name: "theirs"})
	ask(owner, "music.stop", radio).is(200, `"decision":false`, "unconfigured")
	ask(owner, "music", radio).is(200, `"decision":false`)
	ask(12345, "general.ping", radio).is(200, `"decision":false`, "guild-only")
	for _, channel := range []permissions.ID{foreign, w.Discord.AddThread(foreign, standin.Channel{Name: "aside"}), 12345} {
		ask(owner, "music.play", channel).is(200, `"decision":false`, `"code":"channel"`)
	}
	token.send(evaluation, strings.Replace(w.question(owner, "music.play", radio), "guild", "other", 1)).is(400, "resource.properties.guild")
}

func TestAnExternalModuleCannotTakeANameOfTheBots(t *testing.T) {
	t.Parallel()
	cfg := bottest.New(t, bottest.Options{}).Config
	cfg.External.Commands = []string{"ban.appeal"}
	b, err := bot.New(t.Context(), cfg, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer b.Close()
	if err := commands.AddAll(b); err == nil || !strings.Contains(err.Error(), "external.commands has a module named ban") {
		t.Errorf("got %v", err)
	}
}
