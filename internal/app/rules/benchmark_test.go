package rules_test

import (
	"fmt"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

func BenchmarkRoleEdit(b *testing.B) {
	w := bottest.Start(b, bottest.Options{})
	var roles, channels []permissions.ID
	for i := range 50 {
		roles, channels = append(roles, w.Role(fmt.Sprint("role ", i), 0)), append(channels, w.Channel(fmt.Sprint("channel-", i)))
	}
	admin := w.Ranked("admin", 5)
	all := []permissions.Rule{permissions.Requirement{Pattern: "config", Rank: 5}, permissions.Requirement{Pattern: "moderation", Rank: 2}}
	for i := range 9900 {
		all = append(all, permissions.Override{
			Subject: permissions.MemberSubject(permissions.ID(1 + i/5)), Pattern: []permissions.Pattern{"moderation.ban", "moderation.warn", "general"}[i%3],
			Scope: channels[i%50], Effect: permissions.Deny,
		})
	}
	w.Put(all...)
	w.Settle()
	rank := 1
	for b.Loop() {
		rank = 3 - rank
		admin.Run("config roles", bottest.Args{"role": roles[0], "rank": rank}).Says("Saved")
		w.Settle()
	}
}
