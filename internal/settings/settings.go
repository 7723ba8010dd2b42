package settings

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/rankgate/rankgate/internal/text/duration"
)

// The keys that have rules of their own.
const (
	keyToken      = "discord.token"
	keyTokenFile  = "discord.token_file"
	keyAPIURL     = "discord.api_url"
	keyOwners     = "bot.owners"
	keySysadmins  = "bot.sysadmins"
	keyDatabase   = "database.url"
	keyShardCount = "shards.count"
	keyShardIDs   = "shards.ids"
)

// setting is a key, and how its text becomes the value of its field in a config.Config.
type setting struct {
	key   string
	alias string // a second, customary environment variable
	parse func(text string) (any, error)
	list  bool
}

// settings is the one list of keys: files, variables and suggestions all
// follow from it.
type settings []setting

func allSettings() settings {
	return settings{
		{key: keyToken, parse: parser(parseToken), alias: "DISCORD_TOKEN"},
		{key: keyTokenFile, parse: parser(readToken)},
		{key: keyAPIURL, parse: parser(parseOrigin)},
		{key: "discord.dev_guild", parse: parser(parseID)},
		{key: keyOwners, parse: parser(listOf(parseID)), list: true},
		{key: keySysadmins, parse: parser(listOf(parseID)), list: true},
		{key: "bot.require_subscription", parse: parser(parseBool)},
		{key: keyDatabase, parse: parser(parseDatabase), alias: "DATABASE_URL"},
		{key: "cache.ttl", parse: parser(duration.Parse)},
		{key: keyShardCount, parse: parser(parseNatural)},
		{key: keyShardIDs, parse: parser(listOf(parseNatural)), list: true},
		{key: "http.listen", parse: parser(parseListen)},
		{key: "web.listen", parse: parser(parseListen)},
		{key: "web.url", parse: parser(parseWebURL)},
		{key: "web.check_token", parse: parser(parseCheckToken)},
		{key: "external.commands", parse: parser(listOf(parseExternal)), list: true},
		{key: "log.level", parse: parser(parseLevel)},
		{key: "log.format", parse: parser(parseFormat)},
	}
}

func parser[T any](parse func(string) (T, error)) func(string) (any, error) {
	return func(text string) (any, error) { return parse(text) }
}

func (all settings) find(key string) (setting, bool) {
	for _, s := range all {
		if s.key == key {
			return s, true
		}
	}
	return setting{}, false
}

// inSection returns the first setting of a section.
func (all settings) inSection(section string) (setting, bool) {
	for _, s := range all {
		if s.section() == section {
			return s, true
		}
	}
	return setting{}, false
}

// nearest returns the setting whose key is most like typed. The right name in
// the wrong section, or in none, counts as a few slips of the finger.
func (all settings) nearest(typed string) setting {
	const misplaced = 4
	typedName := typed[strings.LastIndex(typed, ".")+1:]
	return all.minBy(func(s setting) int {
		return min(levenshtein.ComputeDistance(typed, s.key), levenshtein.ComputeDistance(typedName, s.name())+misplaced)
	})
}

func (all settings) nearestSection(typed string) string {
	return all.minBy(func(s setting) int { return levenshtein.ComputeDistance(typed, s.section()) }).section()
}

func (all settings) minBy(distance func(setting) int) setting {
	return slices.MinFunc(all, func(a, b setting) int { return cmp.Compare(distance(a), distance(b)) })
}

func (s setting) section() string {
	section, _, _ := strings.Cut(s.key, ".")
	return section
}

func (s setting) name() string {
	_, name, _ := strings.Cut(s.key, ".")
	return name
}
