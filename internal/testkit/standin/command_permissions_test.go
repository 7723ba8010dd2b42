package standin_test

import (
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestCommandPermissionsCanBeReadButNotWritten(t *testing.T) {
	f := setUp(t, standin.Options{})
	g, app := f.guild.ID, f.Bot().String()
	f.connect(nil)
	ping := f.Commands(0)[0].ID.String()
	list := func() []*discordgo.GuildApplicationCommandPermissions {
		return must(f.bot.GuildApplicationCommandsPermissions(app, g.String()))
	}
	equal(t, list(), nil)
	f.refused(errOf(f.bot.ApplicationCommandPermissions(app, g.String(), ping)), 10066)

	f.SetCommandPermissions(g, "", standin.CommandPermission{ID: g}, standin.CommandPermission{ID: standin.AllChannels(g)})
	f.SetCommandPermissions(g, "ping", standin.CommandPermission{ID: f.member, Allow: true})
	want := []*discordgo.GuildApplicationCommandPermissions{
		{ID: app, ApplicationID: app, GuildID: g.String(), Permissions: []*discordgo.ApplicationCommandPermissions{
			{ID: g.String(), Type: 1}, {ID: (g - 1).String(), Type: 3},
		}},
		{ID: ping, ApplicationID: app, GuildID: g.String(), Permissions: []*discordgo.ApplicationCommandPermissions{
			{ID: f.member.String(), Type: 2, Permission: true},
		}},
	}
	equal(t, list(), want)
	equal(t, must(f.bot.ApplicationCommandPermissions(app, g.String(), ping)), want[1])
	equal(t, f.payloads("APPLICATION_COMMAND_PERMISSIONS_UPDATE"), []any{
		&discordgo.ApplicationCommandPermissionsUpdate{GuildApplicationCommandPermissions: want[0]},
		&discordgo.ApplicationCommandPermissionsUpdate{GuildApplicationCommandPermissions: want[1]},
	})

	edit := &discordgo.ApplicationCommandPermissionsList{Permissions: want[0].Permissions}
	f.refused(f.bot.ApplicationCommandPermissionsEdit(app, g.String(), ping, edit), 20001)

	f.SetCommandPermissions(g, "")
	equal(t, list(), want[1:])
	must(f.bot.ApplicationCommandBulkOverwrite(app, "", testCommands[1:]))
	equal(t, list(), nil)
}
