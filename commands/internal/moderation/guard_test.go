package moderation_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// refusesAll checks that every sanction refuses a target.
func refusesAll(actor bottest.User, target permissions.ID, why string) {
	for _, command := range []string{"ban", "unban", "kick", "timeout", "untimeout", "warn", "suspend", "unsuspend"} {
		options := args{"user": target, "reason": "spam"}
		if command == "timeout" {
			options["duration"] = "1h"
		}
		actor.Run(command, options).Denied(permissions.CodeTarget).Says(why)
	}
}

func TestEverySanctionIsGuardedBeforeAnyEffect(t *testing.T) {
	w := onSQLite(t)
	peer := w.Ranked("peer", 3)
	staff := w.Join("staff", w.Role("Staff", standin.KickMembers))
	absent := w.Discord.AddUser("absent")
	w.Put(permissions.Assignment{Subject: permissions.MemberSubject(absent), Rank: 4})

	for target, why := range map[permissions.ID]string{
		w.mod.ID: "yourself", w.Discord.Bot(): "itself", w.Owner().ID: "server's owner",
		peer.ID: "They have rank 3", staff.ID: "They hold Staff", absent: "They have rank 4",
	} {
		refusesAll(w.mod, target, why)
		w.untouched(target)
	}
}

func TestBypassingTheGateReachesAllButTheOwnerAndTheBot(t *testing.T) {
	w := onSQLite(t)
	w.Discord.AddMember(w.Guild, w.Discord.Owner())
	botOwner := w.As(w.Discord.Owner())
	refusesAll(botOwner, w.Owner().ID, "server's owner")
	refusesAll(botOwner, w.Discord.Bot(), "itself")
	refusesAll(w.Owner(), w.Owner().ID, "yourself")

	head := w.Ranked("head", 7)
	w.Owner().Run("kick", args{"user": head.ID}).Says("was kicked")
}

func TestDecorativeRolesAndEveryonesRankProtectNobody(t *testing.T) {
	w := onSQLite(t)
	w.Put(permissions.Assignment{Subject: permissions.RoleSubject(w.Guild), Rank: 3})
	colourful := w.Join("colourful", w.Role("Purple", 0))
	w.ann.Run("kick", args{"user": colourful.ID}).Says("was kicked")
	same(t, "present", w.present(colourful.ID), false)
}

func TestTheGuardFailsClosed(t *testing.T) {
	w := onSQLite(t)
	w.Discord.Inject(standin.Fault{Method: http.MethodGet, Path: memberPath, Status: http.StatusBadGateway})
	w.mod.Run("ban", args{"user": w.ann.ID}).Says("nothing was done")
	w.untouched(w.ann.ID)
}

func TestShorteningNeedsTheCommandThatLifts(t *testing.T) {
	t.Parallel()
	for command, lift := range map[string]string{"ban": "unban", "timeout": "untimeout", "suspend": "unsuspend"} {
		t.Run(command, func(t *testing.T) {
			w := onSQLite(t)
			w.Put(permissions.Requirement{Pattern: permissions.Pattern("moderation." + lift), Rank: 4})
			lasting := func(d string) args { return args{"user": w.ann.ID, "reason": "spam", "duration": d} }

			w.mod.Run(command, lasting("2h")).Worked()
			w.mod.Run(command, lasting("1h")).Denied(permissions.CodeRank).Says("/" + lift)
			w.mod.Run(command, lasting("3h")).Worked()
			if command != "timeout" {
				w.mod.Run(command, args{"user": w.ann.ID, "reason": "for good"}).Worked()
				w.mod.Run(command, lasting("1w")).Denied(permissions.CodeRank)
			}
			w.Ranked("senior", 4).Run(command, lasting("1m")).Worked()
		})
	}
}

func TestSanctionsMadeOutsideTheBotCannotBeShortenedEither(t *testing.T) {
	w := onSQLite(t)
	w.Put(permissions.Requirement{Pattern: "moderation.unban", Rank: 4}, permissions.Requirement{Pattern: "moderation.untimeout", Rank: 4})
	w.Discord.SetTimeout(w.Guild, w.ann.ID, w.Clock.Now().Add(time.Hour))
	w.mod.Run("timeout", args{"user": w.ann.ID, "duration": "1s"}).Denied(permissions.CodeRank)
	w.Discord.Ban(w.Guild, w.ann.ID, w.Owner().ID, "for good")
	w.mod.Run("ban", args{"user": w.ann.ID, "duration": "1s"}).Denied(permissions.CodeRank)

	// The only case is for the ban that the owner made by hand.
	same(t, "cases", w.states(), "ban done")
	same(t, "who banned her", w.cases()[0].ModeratorID, w.Owner().ID)
	same(t, "timers", len(w.timers()), 0)
}

func TestASuspensionIsLiftedOnlyAtItsIssuersRank(t *testing.T) {
	w := onSQLite(t)
	senior := w.Ranked("senior", 4)
	senior.Run("suspend", args{"user": w.ann.ID, "reason": "spam"}).Worked()
	w.mod.Run("unsuspend", args{"user": w.ann.ID}).Denied(permissions.CodeAuthority).Says("rank 4")
	w.mod.Run("suspend", args{"user": w.ann.ID, "reason": "less", "duration": "1s"}).Denied(permissions.CodeAuthority)
	same(t, "cases", w.states(), "suspend done")
	same(t, "DMs", len(w.Discord.DMs(w.ann.ID)), 1)

	senior.Run("unsuspend", args{"user": w.ann.ID}).Says("released from a suspension")
	w.ann.Run("ping", nil).Says("Pong")
}
