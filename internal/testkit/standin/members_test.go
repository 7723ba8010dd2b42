package standin_test

import (
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func usernames(members []*discordgo.Member) (names []string) {
	for _, m := range members {
		names = append(names, m.User.Username)
	}
	return names
}

func TestSearchingMembersNeedsNoIntent(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID.String()
	for _, name := range []string{"Ann", "anna", "joanna"} {
		f.Join(f.guild.ID, name)
	}
	equal(t, usernames(must(f.bot.GuildMembersSearch(g, "AN", 10))), []string{"Ann", "anna"})
	equal(t, usernames(must(f.bot.GuildMembersSearch(g, "an", 0))), []string{"Ann"})
	f.refused(errOf(f.bot.GuildMembersSearch(g, "", 10)), 50035)
	f.refused(errOf(f.bot.GuildMembersSearch(g, "an", 1001)), 50035)
}

func TestListingMembersNeedsTheIntent(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.refused(errOf(f.bot.GuildMembers(f.guild.ID.String(), "", 10)), 50001)

	f = setUp(t, standin.Options{PrivilegedIntents: standin.IntentGuildMembers})
	first := must(f.bot.GuildMembers(f.guild.ID.String(), "", 2))
	equal(t, usernames(first), []string{"rankgate", "owner"})
	equal(t, usernames(must(f.bot.GuildMembers(f.guild.ID.String(), first[1].User.ID, 2))), []string{"member"})
}
