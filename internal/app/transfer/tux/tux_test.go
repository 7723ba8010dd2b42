package tux_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/app/transfer/tux"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/permissions"
)

func TestEveryServerMovesOnce(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, usual+"; INSERT INTO guild VALUES (2), (3)"+commands+"(2, 'kick', 4)")
		_, rest, _ := strings.Cut(w.From, "://")
		w.From = "postgresql+psycopg://" + rest

		w.DryRun = true
		w.run("[1/3] server 1: 3 ranks, 2 roles, 2 commands", "2 of 3 servers would change")
		w.wantOpen(1, opens{})

		w.DryRun = false
		w.run("[1/3] server 1: 3 ranks, 2 roles, 2 commands", `skipped command "jail"`, "[3/3] server 3: nothing", "Changed 2 of 3")
		w.wantOpen(1, opens{"ban": 3, "warn": 2})
		w.wantNames(1, "Member", "Helper", "Mod")
		w.wantRank(102, 2)
		w.wantRank(103, 3)
		w.wantOpen(2, opens{"kick": 4})
		if got := permissions.Rules[permissions.RankName](w.policy(2)); len(got) != len(permissions.DefaultRanks()) {
			t.Errorf("a server without ranks got %v", got)
		}

		w.run("Changed 0 of 3")
		if version := w.policy(1).Version(); version != 1 {
			t.Errorf("server 1 had %d edits, want one", version)
		}
	})
}

func TestNoCommandOpensFurtherThanInTux(t *testing.T) {
	tests := []struct {
		tux  opens
		want opens
		says string
	}{
		{opens{"tempban": 1}, opens{}, `skipped command "tempban": it is part of /ban`},
		{opens{"tempban": 1, "ban": 3}, opens{"ban": 3}, `skipped command "tempban"`},
		{opens{"tempban": 5, "ban": 3}, opens{"ban": 5}, "/ban needs rank 5 rather than 3"},
		{opens{"ban": 3}, opens{"ban": 3}, `"tempban", which had no rank`},
		{opens{"moderation": 0, "channel": 0, "*": 0, "lock": 0, "suspend": 0, "Kick": 0, "moderation.ban": 0, "": 0}, opens{}, `"moderation"`},
		{opens{"cases": 2, "cases modify": 4, "cases view": 1}, opens{"cases view": 1, "cases search": 2, "cases edit": 4}, ""},
		{opens{"cases": 2, "cases modify": 11}, opens{"cases view": 2, "cases search": 2}, "no rank 11"},
		{
			opens{"config": 5, "config ranks init": 7, "config logs": 6},
			opens{"config overview": 5, "config roles": 5, "config commands": 5, "config ranks": 7, "config settings": 6}, "",
		},
		{opens{"config ranks init": 1}, opens{}, `skipped command "config ranks init"`},
		{opens{"slowmode": 0}, opens{"slowmode": 0}, "EVERYONE"},
		{opens{"purge": 9}, opens{"purge": 9}, "that rank is not defined"},
	}
	w := newWorld(t, dbtest.SQLite(t), "")
	for i, test := range tests {
		for name, rank := range test.tux {
			w.exec(commands + fmt.Sprintf("(%d, '%s', %d)", i+1, name, rank))
		}
		w.run(test.says)
		w.wantOpen(permissions.ID(i+1), test.want)
		w.exec("DELETE FROM permission_commands")
	}
}

func TestBrokenAssignmentsGiveNoRank(t *testing.T) {
	w := newWorld(t, dbtest.SQLite(t), usual+ranks+"(20, 2, 7, 'Boss'), (21, 1, 11, 'Beyond')"+
		assignments+"(1, 104, 20), (1, 105, 99), (1, 106, 21), (1, -1, 11), (0, 107, 20)")
	w.run("role 104: its rank belongs to another server (2)", "role 105: its rank was deleted", "role 106: ", "role -1: ", "not a Discord ID")
	for _, role := range []permissions.ID{104, 105, 106} {
		w.wantRank(role, 0)
	}
	w.wantRank(103, 3)
}

func TestRankNamesAreMadeUsable(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		long := strings.Repeat("é", 100)
		w := newWorld(t, target, ranks+`(1, 1, 1, 'member'), (2, 1, 2, 'Moderator'), (3, 1, 4, 'MODERATOR'), (4, 1, 5, '42'),
			(5, 1, 6, 'None'), (6, 1, 7, ' '), (7, 1, 8, E'two\nlines\x07'), (8, 1, 9, '`+long+`'), (9, 1, 10, '`+strings.ToUpper(long)+`')`)
		w.run(`rank 4 "MODERATOR" is named "MODERATOR (rank 4)"`)
		w.wantNames(1, "Member", "member (rank 1)", "Moderator", "MODERATOR (rank 4)", "42 (rank 5)", "None (rank 6)", "(rank 7)",
			"two lines", long, strings.Repeat("É", 90)+" (rank 10)")
		w.run("Changed 0 of 1")
	})
}

func TestASecondRunKeepsLaterEdits(t *testing.T) {
	dbtest.Each(t, func(t *testing.T, target string) {
		w := newWorld(t, target, usual)
		w.run()
		w.put(permissions.Requirement{Pattern: "moderation.ban", Rank: 5}, permissions.RankName{Rank: 3, Name: "Warden"})
		w.edit(func(d *permissions.Draft) error {
			d.Delete(permissions.Requirement{Pattern: "moderation.warn"}.Key())
			d.Delete(permissions.RankName{Rank: 2}.Key())
			return nil
		})
		w.run("Changed 0 of 1", "/ban at rank 3: it is set differently", "role 102: it was removed")

		w.exec(commands + "(1, 'kick', 3)" + assignments + "(1, 104, 12), (1, 105, 11)")
		w.run("role 105: rankgate has no rank 2")
		w.wantOpen(1, opens{"ban": 5, "kick": 3})
		w.wantNames(1, "Member", "Warden")
		w.wantRank(102, 0)
		w.wantRank(104, 3)
	})
}

func TestAnUndoneMoveStaysUndone(t *testing.T) {
	w := newWorld(t, dbtest.SQLite(t), usual)
	before := w.policy(1)
	w.run()
	entries, _, err := w.Store.Audit(t.Context(), permissions.AuditQuery{Guild: 1})
	w.check(err)
	w.undo(entries[0])
	w.run()
	if changes := permissions.Diff(before, w.policy(1)); len(changes) > 0 {
		t.Errorf("left over: %+v", changes)
	}
}

func TestOldAndNewRulesTogetherOpenNothing(t *testing.T) {
	for name, test := range map[string]struct {
		existing permissions.Rule
		want     opens
		mod      permissions.Rank // of role 103
	}{
		"a command that Tux lacks": {permissions.Requirement{Pattern: "channel.lock", Rank: 3}, opens{"ban": 3, "warn": 2, "lock": 3}, 0},
		"in one channel":           {permissions.Requirement{Pattern: "channel", Scope: 50, Rank: 3}, opens{"ban": 3, "warn": 2}, 0},
		"a secret channel":         {permissions.ChannelRule{Channel: 50, Read: 3, Write: 5}, opens{"ban": 3, "warn": 2}, 0},
		"a role that Tux lacks":    {permissions.Assignment{Subject: permissions.RoleSubject(200), Rank: 2}, opens{"ban": 3}, 3},
		"a member":                 {permissions.Assignment{Subject: permissions.MemberSubject(103), Rank: 3}, opens{}, 3},
		"a limited deny": {
			permissions.Override{Subject: permissions.MemberSubject(9), Pattern: "*", Effect: permissions.Deny, Below: 3}, opens{"ban": 3, "warn": 2}, 0,
		},
		"a stricter module": {
			permissions.Requirement{Pattern: "moderation", Rank: 6},
			opens{"ban": 6, "unban": 6, "kick": 6, "warn": 6, "timeout": 6, "untimeout": 6, "suspend": 6, "cases view": 6, "cases search": 6, "cases edit": 6}, 3,
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, dbtest.SQLite(t), usual)
			w.put(test.existing)
			w.run()
			w.wantOpen(1, test.want)
			w.wantRank(102, 2)
			w.wantRank(103, test.mod)
			if w.policy(1).Rule(test.existing.Key()) != test.existing {
				t.Error("the existing rule is gone")
			}
			w.run("Changed 0 of 1")
		})
	}
}

func TestTheSourceIsOnlyRead(t *testing.T) {
	w := newWorld(t, dbtest.SQLite(t), `DROP TABLE guild; CREATE VIEW guild AS SELECT 5::BIGINT AS id
		WHERE current_setting('transaction_read_only') = 'on' AND current_setting('transaction_isolation') = 'repeatable read'`)
	w.run("server 5")
}

func TestFailuresNameTheCauseButNotThePassword(t *testing.T) {
	empty, err := url.Parse(dbtest.Postgres(t))
	if err != nil {
		t.Fatal(err)
	}
	for from, want := range map[string]string{
		empty.String(): "not a Tux database",
		"postgresql://nobody:hunter2@" + empty.Host + "/tux":    "cannot reach",
		"postgresql://tux:x@hunter2@" + empty.Host + "/tux":     "percent-encode",
		"postgresql://tux:1/hunter2@" + empty.Host + "/tux":     "percent-encode",
		"postgresql://tux:hunter2%zz@" + empty.Host + "/tux":    "percent-encode",
		"mysql+pymysql://tux:hunter2@" + empty.Host + "/tux":    "write it as postgresql://",
		"postgresql://tux:hunter2@" + empty.Host + "?sslmode=x": "check any options",
		"": "write it as postgresql://",
	} {
		var out strings.Builder
		err := tux.Import(t.Context(), tux.Options{From: from, Out: &out})
		if said := fmt.Sprint(err, &out); err == nil || !strings.Contains(said, want) || strings.Contains(said, "hunter2") {
			t.Errorf("%q: want %q and no password, got: %s", from, want, said)
		}
	}
}
