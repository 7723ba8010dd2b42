package tux_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

const (
	raiseBan   = "; UPDATE permission_commands SET required_rank = 5 WHERE command_name = 'ban'"
	lowerBan   = "; UPDATE permission_commands SET required_rank = 2 WHERE command_name = 'ban'"
	dropBan    = "; DELETE FROM permission_commands WHERE command_name = 'ban'"
	dropHelper = "; DELETE FROM permission_assignments WHERE role_id = 102"
)

func TestASecondRunFollowsTux(t *testing.T) {
	for name, test := range map[string]struct {
		edit        permissions.Rule // made in rankgate between the runs
		sql, says   string
		want        opens
		helper, mod permissions.Rank // of roles 102 and 103
	}{
		"a command raised":  {nil, raiseBan, "1 command", opens{"ban": 5, "warn": 2}, 2, 3},
		"a command lowered": {nil, lowerBan, "1 command", opens{"ban": 2, "warn": 2}, 2, 3},
		"a command removed": {nil, dropBan, "removed the rank for /ban", opens{"warn": 2}, 2, 3},
		"a role removed":    {nil, dropHelper + commands + "(1, 'kick', 2)", "removed the rank of role 102", opens{"ban": 3, "warn": 2, "kick": 2}, 0, 3},
		"roles swapped":     {nil, "UPDATE permission_assignments SET permission_rank_id = 23 - permission_rank_id", "2 roles", opens{"ban": 3, "warn": 2}, 3, 2},
		"a rank renumbered": {nil, "UPDATE permission_ranks SET rank = 1 WHERE id = 11", `removed rank 2 "Helper"`, opens{"ban": 3, "warn": 2}, 1, 3},
		"a new role beside a raised command": {
			nil, raiseBan + dropHelper + assignments + "(1, 102, 12)", "1 role", opens{"ban": 5, "warn": 2}, 3, 3,
		},
		"an admin's rule stays": {
			permissions.Requirement{Pattern: "moderation.ban", Rank: 4}, raiseBan, "set differently", opens{"ban": 4, "warn": 2}, 2, 3,
		},
		"an admin's additions cost no role its rank": {
			permissions.Requirement{Pattern: "channel.lock", Rank: 2}, raiseBan, "0 roles", opens{"ban": 5, "warn": 2, "lock": 2}, 2, 3,
		},
		"lowering would open to an admin's role": {
			permissions.Assignment{Subject: permissions.RoleSubject(200), Rank: 2}, lowerBan, "would open to 200", opens{"ban": 3, "warn": 2}, 2, 3,
		},
		"removing would uncover a wider rule": {
			permissions.Requirement{Pattern: "moderation", Scope: 50, Rank: 1}, dropBan, "/ban keeps rank 3", opens{"ban": 3, "warn": 2}, 2, 3,
		},
		"a deleted rank that an admin assigned": {
			permissions.Assignment{Subject: permissions.RoleSubject(103), Rank: 2}, "DELETE FROM permission_ranks WHERE id = 11",
			"removed the rank of role 102", opens{"ban": 3, "warn": 2}, 0, 2,
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, dbtest.SQLite(t), usual)
			w.run()
			if test.edit != nil {
				w.put(test.edit)
			}
			w.exec(test.sql)
			w.run(test.says)
			w.wantOpen(1, test.want)
			w.wantRank(102, test.helper)
			w.wantRank(103, test.mod)
			w.run("Changed 0 of 1")
		})
	}
}

func TestAnUndoneUndoFollowsTuxAgain(t *testing.T) {
	w := newWorld(t, dbtest.SQLite(t), usual)
	w.run()
	for range 2 {
		entries, _, err := w.Store.Audit(t.Context(), permissions.AuditQuery{Guild: 1})
		w.check(err)
		w.undo(entries[0])
	}
	w.exec(raiseBan)
	w.run()
	w.wantOpen(1, opens{"ban": 5, "warn": 2})
}
