package standin_test

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestAuditEventsNameWhoActed(t *testing.T) {
	f := setUp(t, standin.Options{})
	g, owner := f.guild.ID, f.guild.Owner
	until := time.Now().Add(time.Hour).UTC().Truncate(time.Second)
	f.connect(nil)

	f.TimeOut(g, f.member, owner, until, "loud")
	ok(t, f.bot.GuildMemberTimeout(g.String(), f.member.String(), nil))
	f.Kick(g, f.member, owner, "louder")
	f.Ban(g, f.member, owner, "loudest")
	f.Unban(g, f.member, owner)

	var got []standin.AuditEntry
	for _, e := range f.takeEvents() {
		if e.Type == "GUILD_AUDIT_LOG_ENTRY_CREATE" {
			var entry standin.AuditEntry
			ok(t, json.Unmarshal(e.RawData, &entry))
			equal(t, []any{entry.Guild, entry.Target}, []any{g, f.member})
			entry.ID, entry.Guild, entry.Target = 0, 0, 0
			got = append(got, entry)
		}
	}
	key, end := "communication_disabled_until", until.Format(time.RFC3339)
	equal(t, got, []standin.AuditEntry{
		{Action: 24, Actor: owner, Reason: "loud", Changes: []standin.AuditChange{{Key: key, New: end}}},
		{Action: 24, Actor: f.Bot(), Changes: []standin.AuditChange{{Key: key, Old: end}}},
		{Action: 20, Actor: owner, Reason: "louder"},
		{Action: 22, Actor: owner, Reason: "loudest"},
		{Action: 23, Actor: owner},
	})
}

func TestAuditEventsNeedPermissionAndIntent(t *testing.T) {
	for name, withhold := range map[string]func(*fixture){
		"intent":     func(f *fixture) { f.bot.Identify.Intents = discordgo.IntentGuilds },
		"permission": func(f *fixture) { f.SetRolePermissions(f.guild.ID, f.guild.BotRole, 0) },
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t, standin.Options{})
			withhold(f)
			f.connect(nil)
			f.Kick(f.guild.ID, f.member, f.guild.Owner, "")
			equal(t, f.payloads("GUILD_AUDIT_LOG_ENTRY_CREATE"), nil)
		})
	}
}

func TestReadingTheAuditLog(t *testing.T) {
	f := setUp(t, standin.Options{})
	g, owner := f.guild.ID, f.guild.Owner
	f.Kick(g, f.member, owner, "")
	f.Ban(g, f.member, owner, "")
	ok(t, f.bot.GuildBanDelete(g.String(), f.member.String()))
	ban := f.AuditLog(g)[1].ID
	get := func(query string) ([]byte, error) {
		return f.bot.Request("GET", discordgo.EndpointGuildAuditLogs(g.String())+"?"+query, nil)
	}
	for query, want := range map[string][]int{
		"":                            {23, 22, 20},
		"limit=1":                     {23},
		"action_type=22":              {22},
		"after=0&limit=2":             {20, 22},
		fmt.Sprint("after=", ban):     {23},
		fmt.Sprint("before=", ban):    {20},
		fmt.Sprint("user_id=", owner): {22, 20},
	} {
		var log discordgo.GuildAuditLog
		ok(t, json.Unmarshal(must(get(query)), &log))
		var got []int
		for _, e := range log.AuditLogEntries {
			got = append(got, int(*e.ActionType))
		}
		equal(t, got, want)
	}
	equal(t, len(must(f.bot.GuildAuditLog(g.String(), "", "", 0, 0)).Users), 3)
	f.refused(errOf(get("limit=101")), 50035)
	f.SetRolePermissions(g, f.guild.BotRole, standin.BotPermissions&^standin.ViewAuditLog)
	f.refused(errOf(get("")), 50013)
}
