package commands_test

import (
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

// These are mistakes that permission systems are prone to.

type args = bottest.Args

func TestTighteningAParentReachesItsSubcommandsAtOnce(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	role := w.Role("Mods", 0)
	owner, mod := w.Owner(), w.Join("mod", role)
	owner.Run("config roles", args{"role": role, "rank": 3}).Worked()
	for _, rank := range []int{3, 4, 3} {
		owner.Run("config commands", args{"command": "cases", "rank": rank}).Worked()
		if reply := mod.Run("cases search", nil); rank == 4 {
			reply.Denied(permissions.CodeRank)
		} else {
			reply.Worked()
		}
	}
	owner.Run("config roles", args{"role": role, "rank": "none"}).Worked()
	mod.Run("cases search", nil).Denied(permissions.CodeRank)
}

func TestBackIsGatedAsTheScreenItLeadsTo(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	ann := w.Ranked("ann", 3)
	w.Put(permissions.Requirement{Pattern: "config", Rank: 5}, permissions.Requirement{Pattern: "config.audit", Rank: 3})
	typed := ann.Run("config overview", nil).Denied(permissions.CodeRank)
	ann.Run("config audit", nil).Worked().Click("Back").Says(typed.Text())
}

func TestTheOwnerCanRepairALockedOutServer(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	owner, ann := w.Owner(), w.Join("ann")
	owner.Run("config overrides", args{"subject": owner.ID, "command": "config", "effect": "deny"})
	lockout := owner.Run("config overrides", args{"subject": w.Guild, "command": "*", "effect": "deny"}).Worked()
	ann.Run("ping", nil).Denied(permissions.CodeOverride)
	lockout.Click("Undo").Worked()
	ann.Run("ping", nil).Says("Pong")
}

func TestOpeningAModuleInAChannelKeepsItsStricterCommandsClosed(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	w.Put(permissions.Requirement{Pattern: "access.explain", Rank: 5})
	w.Owner().Run("config commands", args{"command": "access", "rank": 0, "channel": w.General}).Says("EVERYONE gains /access who in #general")
	ann := w.Join("ann")
	ann.Run("access who", args{"command": "ban"}).Worked()
	ann.Run("access explain", args{"user": ann.ID, "command": "ban"}).Denied(permissions.CodeRank)
}

func TestARuleForAnOwnerCommandIsRefused(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	owner := w.Owner()
	owner.Run("config commands", args{"command": "owner status", "rank": 0}).Says("no effect")
	owner.Run("config overrides", args{"subject": owner.ID, "command": "owner", "effect": "allow"}).Says("no effect")
	w.Put(permissions.Override{Subject: permissions.RoleSubject(w.Guild), Pattern: permissions.Everything, Effect: permissions.Allow})
	w.Join("ann").Run("owner status", nil).Denied(permissions.CodeOwnerOnly)
}

func TestATimedGrantEndsWithoutASweep(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	ann := w.Join("ann")
	w.Owner().Run("config overrides", args{"subject": ann.ID, "command": "config overview", "effect": "allow", "duration": "1h"}).Worked()
	w.Parts.Queue.Close() // so no sweep can run
	w.Advance(time.Hour - time.Second)
	ann.Run("config overview", nil).Worked()
	w.Advance(time.Second)
	ann.Run("config overview", nil).Denied(permissions.CodeUnconfigured)
}
