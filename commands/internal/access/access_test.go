package access_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

type args = bottest.Args

func TestExplainShowsTheStepsTheRuleAndTheRemedy(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	desk, owner, ann := w.Channel("desk"), w.Owner(), w.Ranked("ann", 2)
	explain := func(user permissions.ID, command string, channel permissions.ID) bottest.Reply {
		return owner.Run("access explain", args{"user": user, "command": command, "channel": channel})
	}
	explain(ann.ID, "kick", desk).Says("`unconfigured`", "rank 2 (Junior Moderator), through ann's role", "Nobody has set a rank for it").
		Lacks("served", "maintenance", "sysadmin")
	explain(ann.ID, "ping", desk).Says("Why they can\n", "open to all", "is denied /ping in #desk")

	owner.Run("config commands", args{"command": "kick", "rank": 3}).Worked()
	explain(ann.ID, "/Kick", desk).Says("`rank`", "A requirement decides", "/kick needs rank 3", "set by "+phrase.User(owner.ID)+" on "+phrase.Time(w.Clock.Now()),
		"In `/config overrides`, set this: "+phrase.User(ann.ID)+" is allowed /kick in #desk").Lacks("unconfigured")

	w.Put(permissions.Override{Subject: permissions.MemberSubject(ann.ID), Pattern: "moderation", Scope: desk, Effect: permissions.Allow})
	explain(ann.ID, "kick", w.Discord.AddThread(desk, standin.Channel{Name: "old", Archived: true})).
		Says("can run /kick in #desk", "An override decides", "remove this", "outweighed**\n- /kick needs rank 3")
	w.Put(permissions.Suspension{Member: ann.ID})
	explain(ann.ID, "kick", desk).Says("`suspended`", "Lift the suspension").Lacks("They have rank")

	explain(owner.ID, "kick", desk).Says("They own the server", "no say")
	explain(owner.ID, "owner status", desk).Says("`owner-only`", "no say")
	explain(w.Discord.AddUser("stranger"), "kick", desk).Says("not in the server")
	explain(ann.ID, "cases", desk).Says("covers 6 commands", "/cases view")
	explain(ann.ID, "kik", desk).Says(`Did you mean "kick"`)
}

func TestWhoListsThoseLetInAndThoseShutOut(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	who := func(command string) bottest.Reply { return w.Owner().Run("access who", args{"command": command}) }
	who("kick").Says("unconfigured", "Ranks: none", "Roles: none", phrase.User(w.Owner().ID))
	who("owner status").Says("no say")

	w.Ranked("junior", 2)
	mod, guest := w.Ranked("mod", 3), w.Join("guest")
	w.Put(
		permissions.Requirement{Pattern: "moderation", Rank: 3},
		permissions.Override{Subject: permissions.MemberSubject(guest.ID), Pattern: "moderation.kick", Effect: permissions.Allow},
		permissions.Override{Subject: permissions.MemberSubject(mod.ID), Pattern: "moderation.kick", Effect: permissions.Deny},
	)
	who("kick").Says("rank 3–7", "Roles: mod's role (rank 3)\n", "Named members: "+phrase.User(guest.ID)+"\n", "Shut out**\n- "+phrase.User(mod.ID)).Lacks("junior")

	var crowd []permissions.Rule
	for i := range 240 {
		role := permissions.RoleSubject(w.Role(fmt.Sprint(strings.Repeat("*", 97), i), 0))
		crowd = append(crowd, permissions.Assignment{Subject: role, Rank: 4}, permissions.Suspension{Member: permissions.ID(1<<50 + i)})
	}
	w.Put(crowd...)
	page, all := who("kick"), ""
	for more := true; more; {
		all += page.Text()
		if _, more = page.Control("Next"); more {
			page = page.Click("Next")
		}
	}
	if roles, suspended := strings.Count(all, "(rank 4)"), strings.Count(all, "is suspended"); roles != 240 || suspended != 240 {
		t.Errorf("the pages name %d roles and %d suspended members, want 240 of each", roles, suspended)
	}
}

func TestASecretChannelIsNeverNamedToOutsiders(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	vault := w.Discord.AddChannel(w.Guild, standin.Channel{Name: "vault", Type: standin.Category, Overwrites: []standin.Overwrite{
		{ID: w.Guild, Deny: standin.ViewChannel}, {ID: w.Discord.Bot(), Type: standin.MemberOverwrite, Allow: standin.ViewChannel},
	}})
	w.Discord.MoveChannel(w.General, vault)
	secret, mod, admin := w.Channel("skunkworks"), w.Ranked("mod", 3), w.Ranked("admin", 5)
	w.Discord.Inject(standin.Fault{Path: "/channels/*/permissions/*", Status: 403, Code: 50013}) // the rule alone must hide it
	w.Put(
		permissions.Requirement{Pattern: "access", Rank: 3},
		permissions.Requirement{Pattern: "moderation.kick", Scope: vault, Rank: 4},
		permissions.ChannelRule{Channel: secret, Read: 5, Write: 5},
		permissions.Override{Subject: permissions.MemberSubject(mod.ID), Pattern: "moderation", Scope: secret, Effect: permissions.Deny},
		permissions.Suspension{Member: mod.ID, Channel: secret},
	)
	thread := w.Discord.AddThread(secret, standin.Channel{Name: "plans"})
	for _, reply := range []bottest.Reply{
		mod.Run("access who", args{"command": "kick", "channel": secret}),
		mod.Run("access who", args{"command": "kick", "channel": thread}),
		mod.Run("access explain", args{"user": admin.ID, "command": "kick", "channel": secret}),
		mod.Run("access who", args{"command": "kick"}),
		mod.Run("access explain", args{"user": mod.ID, "command": "kick"}),
		mod.Run("whoami", nil),
		mod.Run("kick", args{"user": admin.ID}),
	} {
		reply.Says("hidden").Lacks("skunkworks", "vault", secret.String())
	}
	admin.Run("access who", args{"command": "kick", "channel": secret}).Says("#skunkworks")
	w.Put(permissions.Participant{Channel: secret, Subject: permissions.MemberSubject(mod.ID)})
	mod.Run("access who", args{"command": "kick", "channel": secret}).Says("#skunkworks")
}
