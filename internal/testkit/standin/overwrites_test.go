package standin_test

import (
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// putOverwrite writes an overwrite as the bot.
func (f *fixture) putOverwrite(channel snowflake.ID, o standin.Overwrite) error {
	return f.bot.ChannelPermissionSet(channel.String(), o.ID.String(), discordgo.PermissionOverwriteType(o.Type), int64(o.Allow), int64(o.Deny))
}

// deleteOverwrite deletes an overwrite as the bot.
func (f *fixture) deleteOverwrite(channel, id snowflake.ID) error {
	return f.bot.ChannelPermissionDelete(channel.String(), id.String())
}

// replaceOverwrites has the bot leave a channel one overwrite, which denies
// @everyone something.
func (f *fixture) replaceOverwrites(channel snowflake.ID, deny standin.Permissions) error {
	return errOf(f.bot.ChannelEdit(channel.String(), &discordgo.ChannelEdit{
		PermissionOverwrites: []*discordgo.PermissionOverwrite{{ID: f.guild.ID.String(), Deny: int64(deny)}},
	}))
}

func TestChangingVoiceAndStageNeedsConnect(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	for _, kind := range []standin.ChannelType{standin.VoiceChannel, standin.StageChannel} {
		channel := f.AddChannel(g, standin.Channel{Type: kind})
		rename := func() error { return errOf(f.bot.ChannelEdit(channel.String(), &discordgo.ChannelEdit{Name: "new"})) }
		ok(t, f.putOverwrite(channel, standin.Overwrite{ID: g, Deny: standin.Connect}))
		f.refused(f.putOverwrite(channel, standin.Overwrite{ID: g}), 50001)
		f.refused(f.deleteOverwrite(channel, g), 50001)
		f.refused(rename(), 50001)
		must(f.bot.Channel(channel.String()))

		f.SetOverwrite(channel, standin.Overwrite{ID: f.Bot(), Allow: standin.Connect})
		ok(t, rename())
		ok(t, f.deleteOverwrite(channel, g))
	}
	ok(t, f.putOverwrite(f.channel, standin.Overwrite{ID: g, Deny: standin.Connect}))
	ok(t, f.deleteOverwrite(f.channel, g))
}

func TestMediaChannelsHoldOnlyThreads(t *testing.T) {
	f := setUp(t, standin.Options{})
	media := f.AddChannel(f.guild.ID, standin.Channel{Type: standin.MediaChannel})
	f.refused(errOf(f.bot.ChannelMessageSend(media.String(), "hello")), 50008)
	must(f.bot.ChannelMessageSend(f.AddThread(media, standin.Channel{}).String(), "hello"))
}

func TestWhoMaySetManagePermissions(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	role := f.AddRole(g, standin.Role{})
	allow, deny := standin.Overwrite{ID: role, Allow: standin.ManageRoles}, standin.Overwrite{ID: role, Deny: standin.ManageRoles}
	f.refused(f.putOverwrite(f.channel, allow), 50013)
	f.refused(f.putOverwrite(f.channel, deny), 50013)
	f.refused(f.replaceOverwrites(f.channel, standin.ManageRoles), 50013)

	trusted := f.AddChannel(g, standin.Channel{Overwrites: []standin.Overwrite{{ID: f.guild.BotRole, Allow: standin.ManageRoles}}})
	ok(t, f.putOverwrite(trusted, allow))
	ok(t, f.putOverwrite(trusted, deny))

	f.SetRolePermissions(g, f.guild.BotRole, standin.Administrator)
	ok(t, f.putOverwrite(f.channel, allow))
}

func TestLeaversOverwritesStayButCannotBeWritten(t *testing.T) {
	for name, leave := range map[string]func(*fixture){
		"left":   func(f *fixture) { f.RemoveMember(f.guild.ID, f.member) },
		"kicked": func(f *fixture) { ok(f.t, f.bot.GuildMemberDelete(f.guild.ID.String(), f.member.String())) },
		"banned": func(f *fixture) { f.Ban(f.guild.ID, f.member, f.guild.Owner, "") },
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t, standin.Options{})
			o := standin.Overwrite{ID: f.member, Type: standin.MemberOverwrite, Deny: standin.SendMessages}
			ok(t, f.putOverwrite(f.channel, o))
			leave(f)
			equal(t, f.Channel(f.channel).Overwrites, []standin.Overwrite{o})
			f.refused(f.putOverwrite(f.channel, o), 10009)
			ok(t, f.deleteOverwrite(f.channel, f.member))
			equal(t, f.Channel(f.channel).Overwrites, nil)
		})
	}
}
