package web_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// twin is one of two servers of the same shape.
type twin struct {
	world
	editors        []bottest.User
	keys           []client
	roles, members []permissions.ID
	channels       []permissions.ID
	ids            []string // of all those, each followed by a name that the twin's has too
}

func newTwin(t *testing.T) *twin {
	w := &twin{world: start(t, bottest.Options{Discord: standin.Options{Unlimited: true}})}
	w.Put(permissions.Requirement{Pattern: "config", Rank: 3})
	w.editors = []bottest.User{w.Owner(), w.admin, w.Ranked("mod", 3)}
	w.roles, w.channels = []permissions.ID{w.Guild, w.Role("a", 0), w.Role("b", 0)}, []permissions.ID{0, 0, w.Channel("side")}
	w.members = []permissions.ID{w.Join("ann", w.roles[1]).ID, w.Join("bob").ID}
	for i, editor := range w.editors {
		w.keys, w.members = append(w.keys, w.key(editor, fmt.Sprint("key ", i), "write")), append(w.members, editor.ID)
	}
	for i, id := range slices.Concat(w.roles, w.members, w.channels[2:]) {
		w.ids = append(w.ids, id.String(), fmt.Sprint("#", i))
	}
	return w
}

// edit is one edit in both forms.
type edit struct {
	editor      int
	command     string
	options     args
	route, body string
}

func (w *twin) draw(r *rand.Rand) edit {
	pick := func(ids []permissions.ID) permissions.ID { return ids[r.IntN(len(ids))] }
	role, member, channel, rank := pick(w.roles), pick(w.members), pick(w.channels), r.IntN(9)
	command := []string{"ban", "moderation", "music.play", "purge", "config roles", "cases view"}[r.IntN(6)]
	effect := []string{"allow", "deny"}[r.IntN(2)]
	e := edit{editor: r.IntN(len(w.editors))}
	switch r.IntN(7) {
	case 0:
		e.command, e.options, e.route, e.body = "roles", args{"role": role, "rank": rank}, "PUT /roles/"+role.String(), fmt.Sprintf(`{"rank": %d}`, rank)
	case 1:
		e.command, e.options, e.route = "roles", args{"role": role, "rank": "none"}, "DELETE /roles/"+role.String()
	case 2:
		e.command, e.options, e.route, e.body = "members", args{"user": member, "rank": rank}, "PUT /members/"+member.String(), fmt.Sprintf(`{"rank": %d}`, rank)
	case 3:
		e.command, e.options, e.route = "members", args{"user": member, "rank": "none"}, "DELETE /members/"+member.String()
	case 4:
		e.command, e.options, e.route = "commands", args{"command": command, "rank": rank}, "POST /requirements"
		e.body = fmt.Sprintf(`{"command": %q, "rank": %d}`, command, rank)
	case 5:
		e.command, e.options, e.route = "overrides", args{"subject": member, "command": command, "effect": effect}, "POST /overrides"
		e.body = fmt.Sprintf(`{"member": "%s", "command": %q, "effect": %q}`, member, command, effect)
	case 6:
		e.command, e.options, e.route = "overrides", args{"subject": role, "command": command, "effect": effect}, "POST /overrides"
		e.body = fmt.Sprintf(`{"role": "%s", "command": %q, "effect": %q}`, role, command, effect)
	}
	if strings.HasPrefix(e.route, "POST") && channel != 0 {
		e.options["channel"], e.body = channel, fmt.Sprintf(`{"channel": "%s", %s`, channel, e.body[1:])
	}
	return e
}

// record is the policy's history, in words that do not depend on the twin.
func (w *twin) record() (lines []string) {
	entries, _, err := w.Parts.Policies.Audit(w.T.Context(), permissions.AuditQuery{Guild: w.Guild})
	w.must(err)
	for _, e := range entries {
		if e.Action != "test" {
			lines = append(lines, strings.NewReplacer(w.ids...).Replace(fmt.Sprintf("%d %s %s %+v", e.Number, e.By, e.Action, e.Changes)))
		}
	}
	return append(lines, fmt.Sprint(len(permissions.Rules[permissions.Rule](w.Policy())), " rules, version ", w.Policy().Version()))
}

func TestTheSameEditsBySlashCommandAndByAPIEndTheSame(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			typed, sent := newTwin(t), newTwin(t)
			typedDraws, sentDraws := rand.New(rand.NewPCG(seed, 1)), rand.New(rand.NewPCG(seed, 1))
			outcomes := map[string]int{}
			for range 80 {
				e := typed.draw(typedDraws)
				reply := typed.editors[e.editor].Run("config "+e.command, e.options)
				if strings.Contains(reply.String(), `"Confirm"`) {
					reply = reply.Click("Confirm")
				}
				want := "accepted"
				if code, denied := strings.CutPrefix(reply.Footer(), "denied: "); denied {
					want = code
				} else if strings.Contains(reply.Text(), "That did not work") {
					want = "invalid"
				}

				sent.Clock.Advance(time.Second)
				e = sent.draw(sentDraws)
				answer := sent.keys[e.editor].api(e.route, e.body)
				got := map[int]string{200: "accepted", 422: "invalid", 403: decode[struct{ Code string }](answer).Code}[answer.status]
				if outcomes[got]++; got != want {
					t.Fatalf("%+v:\nthe API says %s\nDiscord says %s", e, answer.body, reply)
				}
			}
			if diff := cmp.Diff(typed.record(), sent.record()); diff != "" {
				t.Errorf("the audit logs differ (-typed +sent):\n%s", diff)
			}
			if outcomes["accepted"] < 10 || outcomes["authority"] < 3 {
				t.Errorf("the edits were too much alike: %v", outcomes)
			}
		})
	}
}
