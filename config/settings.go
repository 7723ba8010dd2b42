package config

import (
	"cmp"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/rankgate/rankgate/internal/text/duration"
)

// The keys that have rules of their own.
const (
	keyToken     = "discord.token"
	keyTokenFile = "discord.token_file"
	keyAPIURL    = "discord.api_url"
	keyOwners    = "bot.owners"
	keySysadmins = "bot.sysadmins"
	keyDatabase  = "database.url"
	keyShardIDs  = "shards.ids"
)

// setting ties a key to a field of a Config.
type setting struct {
	key   string
	alias string // a second, customary environment variable
	set   func(text string) error
	list  bool
}

// settings is the one list of keys: files, variables and suggestions all
// follow from it.
type settings []setting

func (c *Config) settings() settings {
	return settings{
		{key: keyToken, set: into(&c.Discord.Token, parseToken), alias: "DISCORD_TOKEN"},
		{key: keyTokenFile, set: into(&c.Discord.Token, readToken)},
		{key: keyAPIURL, set: into(&c.Discord.APIURL, parseOrigin)},
		{key: "discord.dev_guild", set: into(&c.Discord.DevGuild, parseID)},
		{key: keyOwners, set: into(&c.Bot.Owners, listOf(parseID)), list: true},
		{key: keySysadmins, set: into(&c.Bot.Sysadmins, listOf(parseID)), list: true},
		{key: "bot.require_subscription", set: into(&c.Bot.RequireSubscription, parseBool)},
		{key: keyDatabase, set: into(&c.Database.URL, parseDatabase), alias: "DATABASE_URL"},
		{key: "cache.ttl", set: into(&c.Cache.TTL, duration.Parse)},
		{key: "shards.count", set: into(&c.Shards.Count, parseNatural)},
		{key: keyShardIDs, set: into(&c.Shards.IDs, listOf(parseNatural)), list: true},
		{key: "http.listen", set: into(&c.HTTP.Listen, parseListen)},
		{key: "web.listen", set: into(&c.Web.Listen, parseListen)},
		{key: "web.url", set: into(&c.Web.URL, parseWebURL)},
		{key: "web.check_token", set: into(&c.Web.CheckToken, parseCheckToken)},
		{key: "external.commands", set: into(&c.External.Commands, listOf(parseExternal)), list: true},
		{key: "log.level", set: into(&c.Log.Level, parseLevel)},
		{key: "log.format", set: into(&c.Log.Format, parseFormat)},
	}
}

func into[T any](field *T, parse func(string) (T, error)) func(string) error {
	return func(text string) (err error) {
		*field, err = parse(text)
		return err
	}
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
