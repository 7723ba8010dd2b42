package permissions_test

import (
	"strings"
	"testing"

	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

func TestResolveReadsWhatPeopleType(t *testing.T) {
	for want, forms := range map[Pattern][]string{
		"moderation.ban":        {"ban", "/ban", " /BAN ", "moderation.ban", "moderation ban"},
		"moderation.cases.view": {"Cases View", "/cases  view", "cases.view", "moderation.cases.view"},
		"moderation.cases":      {"cases", "/cases", "cases *", "moderation.cases.*"},
		"moderation":            {"moderation", "moderation.*", "/moderation"},
		"config.roles":          {"config roles", "/config roles", "config.roles"},
		"config":                {"config", "/config"},
		"channel":               {"channel", "channel.*"},
		"channel.purge":         {"purge"},
		"*":                     {"*", " * "},
	} {
		for _, typed := range forms {
			if got, err := catalog.Resolve(typed); got != want || err != nil {
				t.Errorf("Resolve(%q) = %q, %v; want %q", typed, got, err, want)
			}
		}
	}
}

func TestResolveRefusesWithTheNearestMatch(t *testing.T) {
	for typed, words := range map[string]string{
		"bann":                    `Did you mean "ban"?`,
		"/purg":                   `Did you mean "purge"?`,
		"case veiw":               `Did you mean "cases view"?`,
		"moderaton":               `Did you mean "moderation"?`,
		"moderation.wran":         `Did you mean "warn"?`,
		"":                        "Name a command",
		" /. ":                    "Name a command",
		strings.Repeat("a", 6000): "too long",
	} {
		_, err := catalog.Resolve(typed)
		wantRefusal(t, err, "", words)
	}
	_, err := new(Catalog).Resolve("ban")
	wantRefusal(t, err, "", "no command or module")
}

func TestASlashPicksTheCommandOverAModuleOfThatName(t *testing.T) {
	c := catalogOf(Command{Name: "music.play", Path: "play"}, Command{Name: "fun.music", Path: "music"})
	for typed, want := range map[string]Pattern{"music": "music", "/music": "fun.music"} {
		if got, err := c.Resolve(typed); got != want || err != nil {
			t.Errorf("Resolve(%q) = %q, %v; want %q", typed, got, err, want)
		}
	}
}

func TestAddRefusesBadAndClashingNames(t *testing.T) {
	for _, name := range []Pattern{"", "*", "Ban", "a..b", "a b", "a.b.c.d.e", "moderation", ban.Name, "moderation.ban.soft"} {
		if err := catalogOf(ban).Add(Command{Name: name}); err == nil {
			t.Errorf("Add(%q) succeeded", name)
		}
	}
}
