package guilds_test

import (
	"fmt"
	"runtime"
	"strings"
	"sync"
	"testing"

	"github.com/bwmarrin/discordgo"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	readyJSON = `{"user":{"id":"7"},"guilds":[{"id":"1","unavailable":true}]}`
	// The bad date fails discordgo's own decoding.
	guildJSON = `{"id":"1","owner_id":"5","name":"Club","member_count":3,"joined_at":"yesterday",
		"roles":[{"id":"1","name":"@everyone","permissions":"1024"},
			{"id":"11","name":"Bot","position":1,"permissions":"1099511627776","managed":true}],
		"channels":[{"id":"21","name":"chat","parent_id":"20","position":1,"permission_overwrites":[
				{"id":"11","type":0,"allow":"2048","deny":"0"},{"id":"6","type":1,"allow":"0","deny":"1024"}]},
			{"id":"20","name":"Text","type":4,"parent_id":null}],
		"threads":[{"id":"30","type":11,"parent_id":"21"}],
		"members":[{"user":{"id":"7"},"roles":["11"]},{"user":{"id":"6"},"roles":[]}]}`
)

func club() *guilds.Guild {
	return &guilds.Guild{
		ID: 1, Owner: 5, Name: "Club", MemberCount: 3, Bot: 7, BotRoles: []snowflake.ID{11},
		Roles: []guilds.Role{
			{ID: 11, Name: "Bot", Position: 1, Permissions: guilds.ModerateMembers, Managed: true},
			{ID: 1, Name: "@everyone", Permissions: guilds.ViewChannel},
		},
		Channels: []guilds.Channel{
			{ID: 20, Name: "Text", Type: discordgo.ChannelTypeGuildCategory},
			{ID: 21, Parent: 20, Name: "chat", Position: 1, Overwrites: []guilds.Overwrite{
				{ID: 11, Allow: guilds.SendMessages},
				{ID: 6, Member: true, Deny: guilds.ViewChannel},
			}},
		},
	}
}

func send(c *guilds.Cache, kind, data string) {
	c.Apply(&discordgo.Event{Type: kind, RawData: []byte(data)})
}

func cacheWithClub() *guilds.Cache {
	c := guilds.NewCache()
	send(c, "READY", readyJSON)
	send(c, "GUILD_CREATE", guildJSON)
	return c
}

func TestEventsReplaceTheSnapshot(t *testing.T) {
	tests := []struct {
		name, kind, data string
		want             func(*guilds.Guild)
	}{
		{"new owner", "GUILD_UPDATE", `{"id":"1","owner_id":"6","name":"Ours"}`, func(g *guilds.Guild) {
			g.Owner, g.Name = 6, "Ours"
		}},
		{"new role", "GUILD_ROLE_CREATE", `{"guild_id":"1","role":{"id":"12","position":2,"permissions":"2"}}`, func(g *guilds.Guild) {
			g.Roles = append([]guilds.Role{{ID: 12, Position: 2, Permissions: guilds.KickMembers}}, g.Roles...)
		}},
		{"changed role", "GUILD_ROLE_UPDATE", `{"guild_id":"1","role":{"id":"1","name":"@everyone","permissions":"0"}}`, func(g *guilds.Guild) {
			g.Roles[1].Permissions = 0
		}},
		{"deleted role", "GUILD_ROLE_DELETE", `{"guild_id":"1","role_id":"11"}`, func(g *guilds.Guild) {
			g.Roles, g.BotRoles, g.Channels[1].Overwrites = g.Roles[1:], nil, g.Channels[1].Overwrites[1:]
		}},
		{"new channel", "CHANNEL_CREATE", `{"guild_id":"1","id":"22","position":5}`, func(g *guilds.Guild) {
			g.Channels = append(g.Channels, guilds.Channel{ID: 22, Position: 5})
		}},
		{"moved channel", "CHANNEL_UPDATE", `{"guild_id":"1","id":"21","name":"chat","position":1,"parent_id":null}`, func(g *guilds.Guild) {
			g.Channels[1].Parent, g.Channels[1].Overwrites = 0, nil
		}},
		{"hidden channel", "CHANNEL_UPDATE", `{"guild_id":"1","id":"20","type":4,"name":"___hidden___","flags":131072}`, func(g *guilds.Guild) {
			g.Channels[0].Name, g.Channels[0].Hidden = "___hidden___", true
		}},
		{"deleted channel", "CHANNEL_DELETE", `{"guild_id":"1","id":"21"}`, func(g *guilds.Guild) {
			g.Channels = g.Channels[:1]
		}},
		{"the bot's roles", "GUILD_MEMBER_UPDATE", `{"guild_id":"1","user":{"id":"7"},"roles":["11","12"]}`, func(g *guilds.Guild) {
			g.BotRoles = []snowflake.ID{11, 12}
		}},
		{"another member's roles", "GUILD_MEMBER_UPDATE", `{"guild_id":"1","user":{"id":"6"},"roles":[]}`, nil},
		{"a thread", "CHANNEL_CREATE", `{"guild_id":"1","id":"31","type":11}`, nil},
		{"a DM", "CHANNEL_CREATE", `{"id":"40","type":1}`, nil},
		{"an unknown server", "GUILD_UPDATE", `{"id":"2","owner_id":"6"}`, nil},
		{"an update with no owner", "GUILD_UPDATE", `{"id":"1"}`, nil},
		{"an unreadable server", "GUILD_CREATE", `{"id":"1","owner_id":"6","roles":7}`, nil},
		{"an unreadable role", "GUILD_ROLE_UPDATE", `{"guild_id":"1","role":{"id":"11","permissions":"many"}}`, nil},
		{"a null server", "GUILD_CREATE", `null`, nil},
		{"a null READY", "READY", `null`, nil},
		{"no data", "GUILD_DELETE", ``, nil},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			c := cacheWithClub()
			before, want := c.Guild(1), club()
			if tt.want != nil {
				tt.want(want)
			}
			send(c, tt.kind, tt.data)
			runtime.GC() // so that the snapshot has to be unpacked
			if diff := cmp.Diff(want, c.Guild(1), cmpopts.EquateEmpty()); diff != "" {
				t.Errorf("cache (-want +got):\n%s", diff)
			}
			summary := guilds.Summary{ID: 1, Owner: want.Owner, Name: want.Name, MemberCount: want.MemberCount, Bot: want.Bot}
			if diff := cmp.Diff([]guilds.Summary{summary}, c.All()); diff != "" {
				t.Errorf("all servers (-want +got):\n%s", diff)
			}
			if diff := cmp.Diff(club(), before); diff != "" {
				t.Errorf("the earlier snapshot changed:\n%s", diff)
			}
		})
	}
}

func TestOutageAndRemoval(t *testing.T) {
	tests := []struct {
		name, kind, data string
		kept, available  bool
	}{
		{"outage", "GUILD_DELETE", `{"id":"1","unavailable":true}`, true, false},
		{"sent as unavailable", "GUILD_CREATE", `{"id":"1","unavailable":true}`, true, false},
		{"removal", "GUILD_DELETE", `{"id":"1"}`, false, false},
		{"new session", "READY", readyJSON, true, false},
		{"removed between sessions", "READY", `{"user":{"id":"7"},"guilds":[],"shard":[0,2]}`, false, false},
		{"another shard's session", "READY", `{"user":{"id":"7"},"guilds":[],"shard":[1,2]}`, true, true},
	}
	for _, tt := range tests {
		t.Run(tt.name, func(t *testing.T) {
			c := cacheWithClub()
			send(c, tt.kind, tt.data)
			if kept := cmp.Equal(c.Guild(1), club()); kept != tt.kept || (c.Len() == 1) != tt.kept || c.Has(1) != tt.kept {
				t.Errorf("snapshot = %v of %d, want kept = %v", c.Guild(1), c.Len(), tt.kept)
			}
			if c.Available(1) != tt.available {
				t.Errorf("Available = %v", c.Available(1))
			}
			if send(c, "GUILD_CREATE", guildJSON); !c.Available(1) {
				t.Error("the server did not come back")
			}
		})
	}
}

func TestReadersNeedNoLock(t *testing.T) {
	c := cacheWithClub()
	var wg sync.WaitGroup
	wg.Go(func() {
		for i := range 500 {
			send(c, "GUILD_ROLE_UPDATE", fmt.Sprintf(`{"guild_id":"1","role":{"id":"12","position":%d}}`, i%3))
			send(c, "GUILD_ROLE_DELETE", `{"guild_id":"1","role_id":"12"}`)
		}
	})
	for range 500 {
		g := c.Guild(1)
		if p := g.PermissionsIn(g.Channels[1], 7, g.BotRoles); !p.Has(guilds.SendMessages | guilds.ModerateMembers) {
			t.Errorf("permissions = %v", p)
		}
	}
	wg.Wait()
}

// largeGuild has 50 roles and 50 channels of three overwrites each.
func largeGuild() (format string) {
	var roles, channels []string
	overwrites := strings.Repeat(`,{"id":"100","type":0,"allow":"1024","deny":"2048"}`, 3)[1:]
	for i := range 50 {
		roles = append(roles, fmt.Sprintf(`{"id":"%d","name":"A role called %[1]d","position":%[1]d,"permissions":"1024"}`, 100+i))
		channels = append(channels, fmt.Sprintf(`{"id":"%d","name":"a-channel-called-%[1]d","permission_overwrites":[%s]}`, 200+i, overwrites))
	}
	return `{"id":"%d","owner_id":"5","roles":[` + strings.Join(roles, ",") + `],"channels":[` + strings.Join(channels, ",") + `]}`
}

func TestAServerTakesAFewKilobytes(t *testing.T) {
	const servers, limit = 250, 8 << 10
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}
	format, c := largeGuild(), guilds.NewCache()
	before := heap()
	for id := range servers {
		send(c, "GUILD_CREATE", fmt.Sprintf(format, id+1))
	}
	each := (heap() - before) / c.Len()
	t.Logf("%d bytes a server", each)
	if each > limit {
		t.Errorf("a server takes %d bytes, want at most %d", each, limit)
	}
}

func BenchmarkGuildCreate(b *testing.B) {
	c, data := guilds.NewCache(), fmt.Sprintf(largeGuild(), 1)
	for b.Loop() {
		send(c, "GUILD_CREATE", data)
	}
}
