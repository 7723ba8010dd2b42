package wording_test

import (
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

func TestAnIDIsAddedOnlyWhereANameIsNotEnough(t *testing.T) {
	names := wording.Names{
		Guild: &guilds.Guild{ID: 1, Roles: []guilds.Role{
			{ID: 1, Name: "@everyone"}, {ID: 2, Name: "@everyone"}, {ID: 3, Name: "Mods (ID 9)"}, {ID: 4, Name: "Mods"},
		}, Channels: []guilds.Channel{
			{ID: 10, Name: "chat"}, {ID: 11, Name: "chat"}, {ID: 12, Name: "news"}, {ID: 13, Name: "news"},
			{ID: 14, Name: "news", Type: discordgo.ChannelTypeGuildCategory},
		}},
		Hidden: func(channel permissions.ID) bool { return channel == 13 },
	}.Plain()
	for _, c := range [][2]string{
		{names.Subject(permissions.RoleSubject(1)), "@everyone"},
		{names.Subject(permissions.RoleSubject(2)), "@everyone (ID 2)"},
		{names.Subject(permissions.RoleSubject(3)), "Mods (ID 9) (ID 3)"},
		{names.Subject(permissions.RoleSubject(4)), "Mods"},
		{names.Channel(10), "#chat (ID 10)"},
		{names.Channel(12), "#news"},
		{names.Channel(14), "the category news"},
		{names.Note("<@&4> in <#12>, <#13> and <#99>"), "@Mods in #news, a hidden channel and channel 99"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
