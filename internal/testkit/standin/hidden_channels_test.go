package standin_test

import (
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const hidden = "___hidden___"

// addPrivate adds a channel that @everyone cannot view, but the given roles can.
func (f *fixture) addPrivate(spec standin.Channel, roles ...snowflake.ID) snowflake.ID {
	spec.Overwrites = []standin.Overwrite{{ID: f.guild.ID, Deny: standin.ViewChannel | standin.Speak}}
	for _, role := range roles {
		spec.Overwrites = append(spec.Overwrites, standin.Overwrite{ID: role, Allow: standin.ViewChannel})
	}
	return f.AddChannel(f.guild.ID, spec)
}

// updated takes the events, and checks the names in the channel updates.
func (f *fixture) updated(want ...string) {
	f.t.Helper()
	var names []string
	for _, data := range f.payloads("CHANNEL_UPDATE") {
		c := data.(*discordgo.ChannelUpdate)
		equal(f.t, c.Flags == 1<<17, c.Name == hidden)
		names = append(names, c.Name)
	}
	equal(f.t, names, want)
}

func (f *fixture) listedChannels() (names []string) {
	for _, c := range must(f.bot.GuildChannels(f.guild.ID.String())) {
		names = append(names, c.Name)
	}
	return names
}

func TestHiddenChannelsArriveDisguised(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	category := f.AddChannel(g, standin.Channel{Name: "open", Type: standin.Category})
	spec := standin.Channel{Name: "staff", Type: standin.VoiceChannel, Parent: category, Position: 7, Slowmode: 30}
	disguised := func(id snowflake.ID) *discordgo.Channel {
		return &discordgo.Channel{
			ID: id.String(), GuildID: g.String(), Type: discordgo.ChannelTypeGuildVoice, ParentID: category.String(), Position: 7,
			Name: hidden, Flags: 1 << 17,
			PermissionOverwrites: []*discordgo.PermissionOverwrite{{ID: g.String(), Deny: discordgo.PermissionViewChannel}},
		}
	}
	early := f.addPrivate(spec, f.AddRole(g, standin.Role{}))
	f.connect(nil)
	equal(t, f.payloads("GUILD_CREATE")[0].(*discordgo.GuildCreate).Channels[2], disguised(early))
	late := f.addPrivate(spec)
	equal(t, f.payloads("CHANNEL_CREATE")[0].(*discordgo.ChannelCreate).Channel, disguised(late))
	f.DeleteChannel(late)
	equal(t, f.payloads("CHANNEL_DELETE")[0].(*discordgo.ChannelDelete).Channel, disguised(late))
	equal(t, f.listedChannels(), []string{"general", "open"})
}

func TestInteractionsShowHiddenChannels(t *testing.T) {
	f := setUp(t, standin.Options{})
	staff := f.addPrivate(standin.Channel{Name: "staff"})
	f.connect(nil)
	_, i := f.start(f.As(f.guild.Owner, staff), "config set", standin.Args{"rank": "1", "channel": staff})
	equal(t, i.ApplicationCommandData().Resolved.Channels[staff.String()].Name, "staff")
}

func TestGainingAndLosingViewUpdatesTheChannel(t *testing.T) {
	f := setUp(t, standin.Options{})
	g, own := f.guild.ID, f.guild.BotRole
	role, admin := f.AddRole(g, standin.Role{}), f.AddRole(g, standin.Role{Permissions: standin.Administrator})
	staff := f.addPrivate(standin.Channel{Name: "staff"}, role)
	f.connect(nil)
	f.updated()

	f.SetOverwrite(staff, standin.Overwrite{ID: f.Bot(), Allow: standin.ViewChannel})
	ok(t, f.deleteOverwrite(staff, f.Bot()))
	f.updated("staff", hidden)

	f.SetMemberRoles(g, f.Bot(), own, role)
	f.SetMemberRoles(g, f.Bot(), own)
	f.updated("staff", hidden)

	f.SetRolePermissions(g, own, standin.Administrator)
	f.SetRolePermissions(g, own, standin.BotPermissions)
	f.updated("staff", hidden)

	f.SetMemberRoles(g, f.Bot(), own, admin)
	f.DeleteRole(g, admin)
	f.updated("staff", hidden)

	f.RemoveBot(g)
	f.InviteBot(g)
	f.RenameRole(g, role, "changes nobody's view")
	f.updated()
}

func TestCategoriesShowWithAnyOfTheirChannels(t *testing.T) {
	f := setUp(t, standin.Options{})
	category := f.addPrivate(standin.Channel{Name: "private", Type: standin.Category})
	staff := f.addPrivate(standin.Channel{Name: "staff", Parent: category})
	f.connect(nil)
	equal(t, f.listedChannels(), []string{"general"})

	f.SetOverwrite(staff, standin.Overwrite{ID: f.Bot(), Allow: standin.ViewChannel})
	f.updated("staff", "private")
	equal(t, f.listedChannels(), []string{"general", "private", "staff"})
	f.MoveChannel(staff, 0)
	f.updated("staff", hidden)
	f.MoveChannel(staff, category)
	f.DeleteChannel(staff)
	f.updated("staff", "private", hidden)
}

func TestNoHiddenChannels(t *testing.T) {
	f := setUp(t, standin.Options{NoHiddenChannels: true})
	f.connect(nil)
	f.SetOverwrite(f.channel, standin.Overwrite{ID: f.guild.ID, Deny: standin.ViewChannel})
	f.updated("general")
	equal(t, f.listedChannels(), []string{"general"})
}
