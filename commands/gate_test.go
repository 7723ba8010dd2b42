package commands_test

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// filled is a server that has been set up and used, so that its screens have all their controls.
type filled struct {
	*bottest.World
	role, room permissions.ID
	target     bottest.User
}

func fill(t *testing.T) filled {
	w := filled{World: bottest.Start(t, bottest.Options{Discord: standin.Options{Unlimited: true}})}
	w.role, w.room, w.target = w.Role("Mods", standin.BanMembers), w.Channel("staff"), w.Join("target")
	w.Owner().Run("config overview", nil).Click("Quick setup").Click("Confirm").Worked()
	w.Role("New", standin.KickMembers) // leaves Quick setup something to do
	subject := permissions.MemberSubject(w.target.ID)
	w.Put(
		permissions.Assignment{Subject: subject, Rank: 1},
		permissions.Requirement{Pattern: "channel", Scope: w.room, Rank: 1},
		permissions.Override{Subject: subject, Pattern: "moderation.warn", Effect: permissions.Allow},
		permissions.ChannelRule{Channel: w.room, Write: 2}, permissions.Participant{Channel: w.room, Subject: subject},
		permissions.LogChannel{Channel: w.room},
	)
	for range 12 {
		w.Owner().Run("warn", bottest.Args{"user": w.target.ID, "reason": "spam", "silent": true}).Worked()
	}
	w.Owner().Run("modprofile", bottest.Args{"name": "Staff"}).Worked()
	return w
}

// args fills in a command's required options, or all of them.
func (w filled) args(options []standin.CommandOption, all bool) bottest.Args {
	texts := map[string]string{"command": "kick", "duration": "1h", "interval": "5", "rank": "1", "read": "1", "write": "2", "guild": w.Guild.String()}
	args := bottest.Args{}
	for _, o := range options {
		switch {
		case !o.Required && !all:
		case len(o.Choices) > 0:
			args[o.Name] = o.Choices[0].Value
		default:
			args[o.Name] = map[standin.OptionType]any{
				standin.StringOption: cmp.Or(texts[o.Name], "1d"), standin.IntegerOption: 1, standin.BooleanOption: true,
				standin.UserOption: w.target.ID, standin.MentionableOption: w.target.ID, standin.RoleOption: w.role, standin.ChannelOption: w.room,
				standin.AttachmentOption: standin.File{Name: "rules.yaml", Data: []byte("version: 1\n")},
			}[o.Type]
		}
	}
	return args
}

// untouched waits until nothing is under way, and returns a function
// that checks that nothing but replies has happened since.
func (w filled) untouched() func() {
	state := func() string {
		var cases int64
		if err := w.Parts.DB.Read(w.T.Context()).Table("cases").Count(&cases).Error; err != nil {
			w.T.Fatal(err)
		}
		return fmt.Sprintf("%d edits, %d cases, maintenance %t", w.Policy().Version(), cases, w.Parts.Maintenance.On())
	}
	w.Settle()
	before, requests := state(), len(w.Discord.Requests())
	return func() {
		if after := state(); after != before {
			w.T.Errorf("refusals turned %s into %s", before, after)
		}
		for _, request := range w.Discord.Requests()[requests:] {
			if !strings.HasPrefix(request.Path, "/interactions/") && !strings.HasPrefix(request.Path, "/webhooks/") && request.Method != "GET" {
				w.T.Errorf("a refusal led to %s %s", request.Method, request.Path)
			}
		}
	}
}

func TestOnlyGeneralCommandsAreOpenToAMemberOfRank0(t *testing.T) {
	t.Parallel()
	for code, w := range map[permissions.Code]filled{
		permissions.CodeRank:         fill(t),
		permissions.CodeUnconfigured: {World: bottest.Start(t, bottest.Options{})},
	} {
		if w.role == 0 {
			w.role, w.room, w.target = w.Role("Mods", 0), w.General, w.Join("target")
		}
		// Discord's own Administrator permission gives no rank.
		ann, options := w.Join("ann", w.Role("Admins", standin.Administrator)), registered(w.World)
		check := w.untouched()
		for _, command := range w.Parts.Catalog.Commands(permissions.Everything) {
			users, want, args := []bottest.User{ann}, code, w.args(options[command.Path], true)
			switch moduleOf(command.Name) {
			case "general":
				continue
			case "owner":
				users, want = append(users, ann.InDM(), w.Owner(), w.Owner().InDM()), permissions.CodeOwnerOnly
			default:
				w.Owner().InDM().Unchecked().Run(command.Path, nil).Denied(permissions.CodeGuildOnly)
			}
			for _, u := range users {
				u.Run(command.Path, args).Denied(want)
				for _, option := range options[command.Path] {
					if option.Autocomplete && len(u.Complete(command.Path, option.Name, nil)) > 0 {
						t.Errorf("/%s suggests values for %s to somebody who cannot run it", command.Path, option.Name)
					}
				}
			}
		}
		check()
		for _, command := range w.Parts.Catalog.Commands("general") {
			ann.Run(command.Path, w.args(options[command.Path], false)).Worked()
		}
	}
}

// crawl uses the controls that the replies lead to, a few of each kind, and
// returns all that it saw by custom ID. A form counts as a text input.
func (w filled) crawl(queue []bottest.Reply) map[string]standin.ComponentType {
	const usesOfEachKind = 3
	digits := regexp.MustCompile(`\d`)
	seen, used := map[string]standin.ComponentType{}, map[string]int{}
	for ; len(queue) > 0; queue = queue[1:] {
		reply := queue[0].Lacks("Something went wrong", "no longer has")
		if reply.Modal != nil {
			seen[reply.Modal.CustomID] = standin.TextInput
		}
		for _, control := range reply.Controls() {
			seen[control.CustomID] = control.Type
			kind := fmt.Sprint(strings.SplitN(control.CustomID, "/", 3)[:2], digits.ReplaceAllString(control.Label+control.Placeholder, ""))
			if used[kind]++; used[kind] > usesOfEachKind || control.Label == "Confirm" {
				continue
			}
			choices := map[standin.ComponentType][][]string{
				standin.Button: {nil}, standin.RoleSelect: {{w.role.String()}}, standin.ChannelSelect: {{w.room.String()}},
				standin.UserSelect: {{w.target.ID.String()}}, standin.MentionableSelect: {{w.target.ID.String()}},
			}[control.Type]
			for _, option := range control.Options[:min(len(control.Options), 12)] {
				choices = append(choices, []string{option.Value})
			}
			for _, values := range choices {
				queue = append(queue, w.Reply(reply.Forge(w.T.Context(), control.Type, control.CustomID, values...)))
			}
		}
	}
	return seen
}

func TestOnlyGeneralControlsAreOpenToAMemberOfRank0(t *testing.T) {
	t.Parallel()
	w := fill(t)
	owner, options := w.Owner(), registered(w.World)
	export := owner.Run("config export", nil).Files[0]
	starts := []bottest.Reply{
		owner.Run("help", nil), owner.Run("cases search", nil), owner.Run("modprofile", nil),
		w.BotOwner().Run("owner leave", bottest.Args{"guild": w.Guild}),
	}
	for _, command := range w.Parts.Catalog.Commands("config") {
		starts = append(starts, owner.Run(command.Path, w.args(options[command.Path], false)))
	}
	owner.Run("config roles", bottest.Args{"role": w.role, "rank": 4}).Worked()
	starts = append(starts, owner.Run("config import", bottest.Args{"file": standin.File{Name: export.Name, Data: export.Data}}))
	controls := w.crawl(starts)

	// The crawl has edited the rules at random.
	ann := w.Join("ann")
	err := w.Parts.Policies.Tidy(t.Context(), w.Guild, 0, "test", func(rule permissions.Rule) bool { return rule.Key().Pattern != "" })
	if err != nil {
		t.Fatal(err)
	}
	check, blank, screens := w.untouched(), ann.Actor.Open(standin.Message{}), map[permissions.Pattern]int{}
	for _, id := range slices.Sorted(maps.Keys(controls)) {
		var reply bottest.Reply
		switch kind := controls[id]; kind {
		case standin.TextInput:
			reply = w.Reply(blank.ForgeSubmit(t.Context(), id, bottest.Fields{"name": "mine"}))
		case standin.Button:
			reply = w.Reply(blank.Forge(t.Context(), kind, id))
		default:
			reply = w.Reply(blank.Forge(t.Context(), standin.StringSelect, id, "1"))
		}
		screen := permissions.Pattern(strings.Split(id, "/")[0])
		switch screens[screen]++; moduleOf(screen) {
		case "general":
			reply.Worked()
		case "owner":
			reply.Denied(permissions.CodeOwnerOnly)
		default:
			reply.Denied(permissions.CodeUnconfigured)
		}
	}
	check()
	t.Logf("tried %d controls: %v", len(controls), screens)
	for _, screen := range strings.Fields("overview ranks roles members commands overrides channels settings audit doctor import") {
		if screens[permissions.Pattern("config."+screen)] == 0 {
			t.Errorf("the crawl found no control of /config %s", screen)
		}
	}
}
