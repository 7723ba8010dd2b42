package standin_test

import (
	"errors"
	"net/url"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestPermissionArithmetic(t *testing.T) {
	const view, send = standin.ViewChannel, standin.SendMessages
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	allowed, denied := f.AddRole(g, standin.Role{}), f.AddRole(g, standin.Role{})
	admin := f.AddRole(g, standin.Role{Permissions: standin.Administrator})
	thread := f.AddThread(f.channel, standin.Channel{})
	holds := func(want standin.Permissions) {
		t.Helper()
		equal(t, f.Permissions(f.member, f.channel)&(view|send), want)
		equal(t, f.Permissions(f.member, thread)&view, want&view)
	}
	holds(view | send)
	f.SetOverwrite(f.channel, standin.Overwrite{ID: g, Deny: view})
	holds(0)
	f.SetOverwrite(f.channel, standin.Overwrite{ID: allowed, Allow: view | send})
	f.SetOverwrite(f.channel, standin.Overwrite{ID: denied, Deny: view | send})
	f.SetMemberRoles(g, f.member, allowed, denied)
	holds(view | send)
	f.SetTimeout(g, f.member, time.Now().Add(time.Hour))
	holds(view)
	f.SetTimeout(g, f.member, time.Time{})
	f.SetOverwrite(f.channel, standin.Overwrite{ID: f.member, Deny: send})
	holds(view)
	f.SetMemberRoles(g, f.member, admin)
	holds(view | send)
	f.DeleteRole(g, admin)
	holds(0)
	f.TransferOwnership(g, f.member)
	holds(view | send)
}

func TestHierarchy(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	kick := func(user snowflake.ID) error { return f.bot.GuildMemberDelete(g.String(), user.String()) }
	timeOut := func(user snowflake.ID, d time.Duration) error {
		return f.bot.GuildMemberTimeout(g.String(), user.String(), new(time.Now().Add(d)))
	}
	senior := f.Join(g, "senior", f.AddRole(g, standin.Role{Position: standin.BotRolePosition + 1}))
	for _, user := range []snowflake.ID{senior, f.guild.Owner, f.Bot()} {
		f.refused(kick(user), 50013)
		f.refused(timeOut(user, time.Hour), 50013)
		f.refused(f.bot.GuildBanCreate(g.String(), user.String(), 0), 50013)
	}
	ok(t, kick(f.Join(g, "tied with a newer role", f.AddRole(g, standin.Role{Position: standin.BotRolePosition}))))
	f.refused(timeOut(f.Join(g, "admin", f.AddRole(g, standin.Role{Permissions: standin.Administrator})), time.Hour), 50013)
	f.refused(timeOut(f.member, 29*24*time.Hour), 50035)
	f.refused(kick(f.AddUser("stranger")), 10007)

	ok(t, timeOut(f.member, time.Hour))
	equal(t, f.Permissions(f.member, f.channel).Has(standin.SendMessages), false)
	ok(t, f.bot.GuildMemberTimeout(g.String(), f.member.String(), nil))
	equal(t, f.Permissions(f.member, f.channel).Has(standin.SendMessages), true)

	f.SetRolePermissions(g, f.guild.BotRole, 0)
	f.refused(kick(f.member), 50013)
	ok(t, f.bot.GuildLeave(g.String()))
	f.refused(kick(f.member), 10004)
	f.refused(errOf(f.bot.Channel(f.channel.String())), 50001)
}

func TestBan(t *testing.T) {
	f := setUp(t, standin.Options{})
	g, member := f.guild.ID.String(), f.member.String()
	old := f.Post(f.channel, standin.Post{Author: f.member, Age: 25 * time.Hour})
	f.Post(f.channel, standin.Post{Author: f.member})
	const reason = "späm + 100%\nagain"
	ok(t, f.bot.GuildBanCreate(g, member, 1, discordgo.WithAuditLogReason(url.PathEscape(reason))))

	_, stillMember := f.Member(f.guild.ID, f.member)
	left := f.Messages(f.channel)
	equal(t, []any{stillMember, len(left), left[0].ID}, []any{false, 1, old})
	equal(t, []string{must(f.bot.GuildBan(g, member)).Reason, f.AuditLog(f.guild.ID)[0].Reason}, []string{reason, reason})
	ok(t, f.bot.GuildBanDelete(g, member))
	f.refused(f.bot.GuildBanDelete(g, member), 10026)
	f.refused(f.bot.GuildBanCreate(g, "5", 0), 10013)
}

func TestDMs(t *testing.T) {
	f := setUp(t, standin.Options{})
	dm := must(f.bot.UserChannelCreate(f.member.String())).ID
	sent := must(f.bot.ChannelMessageSend(dm, "hello"))
	must(f.bot.ChannelMessageEdit(dm, sent.ID, "goodbye"))
	equal(t, f.DMs(f.member)[0].Text(), "goodbye")
	f.CloseDMs(f.member)
	f.refused(errOf(f.bot.ChannelMessageSend(dm, "hello")), 50007)
	f.RemoveMember(f.guild.ID, f.member)
	f.refused(errOf(f.bot.ChannelMessageSend(dm, "hello")), 50278)
	ok(t, f.bot.ChannelMessageDelete(dm, sent.ID))
	equal(t, f.DMs(f.member), nil)
}

func TestPurge(t *testing.T) {
	f := setUp(t, standin.Options{})
	channel := f.channel.String()
	post := func(p standin.Post) string {
		p.Author, p.Content = f.member, "text"
		return f.Post(f.channel, p).String()
	}
	system, a, b := post(standin.Post{Type: standin.ThreadStarterMessage}), post(standin.Post{}), post(standin.Post{ComponentsV2: true})
	old := post(standin.Post{Age: 15 * 24 * time.Hour, Pinned: true})
	list := func(limit int, before string) (ids []string) {
		for _, m := range must(f.bot.ChannelMessages(channel, limit, before, "", "")) {
			ids = append(ids, m.ID+m.Content)
		}
		return ids
	}
	equal(t, list(2, ""), []string{b, a})
	equal(t, list(100, a), []string{system, old})

	f.refused(f.bot.ChannelMessagesBulkDelete(channel, []string{a, old}), 50034)
	f.refused(f.bot.ChannelMessagesBulkDelete(channel, []string{a, a}), 50035)
	f.refused(f.bot.ChannelMessageDelete(channel, system), 50021)
	ok(t, f.bot.ChannelMessagesBulkDelete(channel, []string{a, b}))
	ok(t, f.bot.ChannelMessageDelete(channel, old))
	equal(t, list(100, ""), []string{system})

	f.Post(f.channel, standin.Post{Author: f.member, Content: "<@" + f.Bot().String() + ">", ComponentsV2: true})
	equal(t, errors.Is(errOf(f.bot.ChannelMessages(channel, 100, "", "", "")), discordgo.ErrJSONUnmarshal), true)
	f.SetOverwrite(f.channel, standin.Overwrite{ID: f.Bot(), Deny: standin.ReadMessageHistory})
	equal(t, list(100, ""), nil)
}

func TestOverwrites(t *testing.T) {
	f := setUp(t, standin.Options{})
	deny := func(channel snowflake.ID, p standin.Permissions) error {
		return f.bot.ChannelPermissionSet(channel.String(), f.guild.ID.String(), discordgo.PermissionOverwriteTypeRole, 0, int64(p))
	}
	f.refused(deny(f.AddThread(f.channel, standin.Channel{}), standin.SendMessages), 50024)
	f.refused(deny(f.channel, standin.MentionEveryone), 50013)
	f.SetOverwrite(f.channel, standin.Overwrite{ID: f.Bot(), Allow: standin.ManageRoles})
	ok(t, deny(f.channel, standin.MentionEveryone))
	ok(t, f.bot.ChannelPermissionDelete(f.channel.String(), f.Bot().String()))

	ok(t, deny(f.channel, standin.SendMessages))
	equal(t, f.Channel(f.channel).Overwrites, []standin.Overwrite{{ID: f.guild.ID, Deny: standin.SendMessages}})
	f.refused(errOf(f.bot.ChannelMessageSend(f.channel.String(), "locked out")), 50013)
	ok(t, deny(f.channel, standin.ViewChannel))
	f.refused(deny(f.channel, 0), 50001)
}

func TestSlowmodeAndThreads(t *testing.T) {
	f := setUp(t, standin.Options{})
	edit := func(channel snowflake.ID, e discordgo.ChannelEdit) error {
		return errOf(f.bot.ChannelEdit(channel.String(), &e))
	}
	slow := discordgo.ChannelEdit{RateLimitPerUser: new(30)}
	f.refused(edit(f.AddChannel(f.guild.ID, standin.Channel{Type: standin.AnnouncementChannel}), slow), 50024)

	thread := f.AddThread(f.channel, standin.Channel{Archived: true})
	f.refused(edit(thread, slow), 50083)
	ok(t, edit(thread, discordgo.ChannelEdit{Archived: new(false), Locked: new(true)}))
	ok(t, edit(thread, slow))
	equal(t, f.Channel(thread).Slowmode, 30)
	f.SetRolePermissions(f.guild.ID, f.guild.BotRole, standin.ManageChannels)
	f.refused(edit(thread, slow), 50013)
	f.refused(errOf(f.bot.ChannelMessageSend(thread.String(), "hello")), 160005)
}

func TestApplicationOwner(t *testing.T) {
	solo, team := setUp(t, standin.Options{}), setUp(t, standin.Options{Team: true})
	equal(t, must(solo.bot.Application("@me")).Owner.ID, solo.Owner().String())
	app := must(team.bot.Application("@me"))
	equal(t, []bool{app.Team.OwnerID == team.Owner().String(), app.Owner.ID == team.Owner().String()}, []bool{true, false})
}

func TestFaults(t *testing.T) {
	for name, c := range map[string]struct {
		fault          standin.Fault
		whileHeld, end bool // whether the ban is in place
	}{
		"fails before": {standin.Fault{Status: 500}, false, false},
		"fails after":  {standin.Fault{Status: 500, AfterApply: true}, true, true},
		"succeeds":     {standin.Fault{}, false, true},
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t, standin.Options{})
			c.fault.Method, c.fault.Path, c.fault.Hold = "PUT", "/guilds/*/bans/*", true
			held, done := f.Inject(c.fault), make(chan error, 1)
			go func() { done <- f.bot.GuildBanCreate(f.guild.ID.String(), f.member.String(), 0) }()
			ok(t, held.Wait(t.Context()))
			equal(t, len(f.Bans(f.guild.ID)) == 1, c.whileHeld)
			held.Release()
			equal(t, <-done != nil, c.fault.Status != 0)
			equal(t, len(f.Bans(f.guild.ID)) == 1, c.end)
		})
	}
}

func TestFaultsAreCounted(t *testing.T) {
	f := setUp(t, standin.Options{})
	me := func() error { return errOf(f.session().User("@me")) }
	f.Inject(standin.Fault{Path: "/users/*", Skip: 1, Times: 1, Status: 403, Code: 60003})
	ok(t, me())
	f.refused(me(), 60003)
	f.Inject(standin.Fault{Times: 1, Status: 429, RetryAfter: 1500 * time.Millisecond, Global: true})
	limited, _ := errors.AsType[*discordgo.RateLimitError](me())
	equal(t, limited.RetryAfter, 1500*time.Millisecond)
	ok(t, me())

	var statuses []int
	for _, r := range f.Requests() {
		statuses = append(statuses, r.Status)
	}
	equal(t, statuses, []int{200, 403, 429, 200})
}

func TestRequestRateIsEnforcedOnRequest(t *testing.T) {
	f := setUp(t, standin.Options{RequestsPerSecond: 1})
	for range 100 {
		if _, limited := errors.AsType[*discordgo.RateLimitError](errOf(f.bot.User("@me"))); limited {
			return
		}
	}
	t.Fatal("no request was limited")
}
