package guilds_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/discord/guilds"
)

func TestOnlyAServerThatDiscordDoesNotNameIsAbsent(t *testing.T) {
	c := guilds.NewCache()
	for _, step := range []struct {
		event, data string
		absent      bool
	}{
		{"READY", readyJSON, false},
		{"READY", `{"user":{"id":"7"},"shard":[1,2],"guilds":[]}`, false},
		{"READY", `{"user":{"id":"7"},"guilds":[]}`, true},
		{"GUILD_CREATE", `{"id":"1","unavailable":true}`, false},
		{"GUILD_DELETE", `{"id":"1"}`, true},
		{"GUILD_CREATE", guildJSON, false},
		{"GUILD_DELETE", `{"id":"1","unavailable":true}`, false},
		{"GUILD_DELETE", `{"id":"1"}`, true},
	} {
		if send(c, step.event, step.data); c.Absent(1) != step.absent {
			t.Errorf("after %s %.60s: absent is %t", step.event, step.data, !step.absent)
		}
	}
}

func TestAServerThatHasArrivedOnceCountsAsArrived(t *testing.T) {
	const twoServers = `{"user":{"id":"7"},"guilds":[{"id":"1"},{"id":"2"}]}`
	c := guilds.NewCache()
	for _, step := range []struct {
		event, data string
		share       float64
	}{
		{"READY", `{"user":{"id":"7"},"guilds":[]}`, 1},
		{"READY", twoServers, 0},
		{"GUILD_CREATE", guildJSON, 0.5},
		{"GUILD_DELETE", `{"id":"1","unavailable":true}`, 0.5},
		{"READY", twoServers, 0.5},
		{"GUILD_DELETE", `{"id":"2"}`, 1},
	} {
		if send(c, step.event, step.data); c.ShareArrived() != step.share {
			t.Errorf("after %s %.60s: the share is %v, want %v", step.event, step.data, c.ShareArrived(), step.share)
		}
	}
}
