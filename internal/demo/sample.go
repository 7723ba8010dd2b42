package demo

import (
	"context"
	"fmt"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// sample is a server that has just invited the bot, and so has no rules
// but those that appoint the staff of one channel.
type sample struct {
	external []string // the commands of other bots in it

	guild    snowflake.ID
	botOwner snowflake.ID
	personas []persona

	// The channel that has staff, and who they are.
	staffed, channelOwner, channelHelper snowflake.ID

	// Where a visitor begins.
	firstUser, firstChannel snowflake.ID
}

// persona is someone whom the visitor can be.
type persona struct {
	id    snowflake.ID
	about string
	roles []snowflake.ID // given back when they rejoin
}

func addSample(discord *standin.Server) sample {
	owner := discord.AddUser("owner")
	s := sample{guild: discord.AddGuild(standin.Guild{Name: "Sample Server", Owner: owner}).ID}
	s.personas = []persona{{id: owner, about: "Owns the server, so no rule stops them"}}

	role := func(name string, colour int, allowed standin.Permissions) snowflake.ID {
		return discord.AddRole(s.guild, standin.Role{Name: name, Color: colour, Permissions: allowed})
	}
	regulars := role("Regulars", 0x8FD694, 0)
	helpers := role("Helpers", 0xC9A7F5, standin.ManageMessages|standin.ModerateMembers)
	moderators := role("Moderators", 0x6CB8FF, standin.KickMembers|standin.BanMembers|standin.ManageMessages|standin.ModerateMembers)
	admins := role("Admins", 0xFF9E7A, standin.Administrator)

	join := func(name, about string, roles ...snowflake.ID) snowflake.ID {
		id := discord.Join(s.guild, name, roles...)
		s.personas = append(s.personas, persona{id, about, roles})
		return id
	}
	admin := join("admin", "Is a delegated admin after Quick setup; Administrator alone gives no rank", admins)
	moderator := join("moderator", "Has the Moderators role", moderators)
	s.channelOwner = join("channel-owner", "Owns #help, and has no rank")
	s.channelHelper = join("channel-helper", "Is a helper in #help, and has no rank")
	member := join("member", "Has the Regulars role, and no powers", regulars)
	troublemaker := join("troublemaker", "Is here to be warned, kicked and banned")
	spammer := join("spammer", "Leaves messages to purge")
	s.botOwner = join("bot-owner", "Runs the bot itself, and has /owner in their DM")

	channel := func(name string, parent snowflake.ID, overwrites ...standin.Overwrite) snowflake.ID {
		id := discord.AddChannel(s.guild, standin.Channel{Name: name, Parent: parent})
		for _, o := range overwrites {
			discord.SetOverwrite(id, o)
		}
		return id
	}
	community := discord.AddChannel(s.guild, standin.Channel{Name: "Community", Type: standin.Category})
	general, news, help := channel("general", community), channel("announcements", community), channel("help", community)
	thread := discord.AddThread(help, standin.Channel{Name: "first-steps"})

	private := []standin.Overwrite{{ID: s.guild, Deny: standin.ViewChannel}}
	for _, id := range []snowflake.ID{helpers, moderators, discord.Bot()} {
		private = append(private, standin.Overwrite{ID: id, Allow: standin.ViewChannel})
	}
	staffCategory := discord.AddChannel(s.guild, standin.Channel{Name: "Staff", Type: standin.Category})
	staff, log := channel("staff", staffCategory, private...), channel("mod-log", staffCategory, private...)

	posts := []struct {
		channel, author snowflake.ID
		text            string
	}{
		{news, owner, "Welcome! Be kind, and stay on topic."},
		{staff, admin, "Only staff can read this channel."},
		{log, owner, "The bot logs here once I run `/config settings log_channel:#mod-log`."},
		{help, member, "How do I find out which commands I can run?"},
		{help, owner, phrase.User(s.channelOwner) + " runs this channel, and " + phrase.User(s.channelHelper) + " helps."},
		{thread, moderator, "Type `/help`. A thread follows the rules of its channel."},
		{general, owner, "I have just invited **rankgate**. No ranks are set up yet."},
		{general, spammer, "FREE COINS, ask me how"},
		{general, spammer, "FREE COINS, last chance"},
		{general, spammer, "FREE COINS, really the last chance"},
		{general, troublemaker, "Rules are for other people."},
		{general, member, "<@&" + moderators.String() + ">, can you deal with this?"},
	}
	for i, p := range posts {
		discord.Post(p.channel, standin.Post{Author: p.author, Content: p.text, Age: time.Duration(len(posts)-i) * time.Minute})
	}
	s.firstUser, s.firstChannel, s.staffed = moderator, general, help
	return s
}

// appointStaff does what the server's owner would with /channel appoint.
func (w *world) appointStaff(ctx context.Context) error {
	server := w.parts.Guilds.Guild(w.guild)
	channel, _ := server.Channel(w.staffed)
	for _, staff := range []permissions.Appointment{
		{Member: w.channelOwner, As: permissions.StaffOwner},
		{Member: w.channelHelper, As: permissions.StaffHelper},
	} {
		owner, err := w.parts.Gate.Actor(ctx, w.guild, w.parts.Gate.Member(server, server.Owner, nil), analysis.PlaceOf(channel))
		if err != nil {
			return err
		}
		edit := rules.Appoint(w.staffed, []snowflake.ID{staff.Member}, staff.As, time.Time{})
		if _, err := w.parts.Editor.Apply(ctx, owner, edit); err != nil {
			return fmt.Errorf("appoint a channel's %s: %w", staff.As, err)
		}
	}
	return nil
}
