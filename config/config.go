// Package config reads rankgate's settings from a YAML file and the
// environment into one validated struct. config.example.yaml explains each key.
package config

import (
	"errors"
	"time"

	"github.com/rankgate/rankgate/internal/settings"
	"github.com/rankgate/rankgate/internal/snowflake"
)

// ID is a Discord ID. Zero means none.
type ID = snowflake.ID

// Config holds every setting. It is safe to print or log. Start from [Default]
// or [Load]: the zero value names no database.
type Config struct {
	Discord  Discord
	Bot      Bot
	Database Database
	Cache    Cache
	Shards   Shards
	HTTP     HTTP
	Log      Log
	Web      Web
	External External
}

// Discord says how to reach Discord.
type Discord struct {
	Token    Secret // a "Bot " prefix is ignored
	APIURL   string // scheme and host, with no trailing slash
	DevGuild ID     // if set, commands are registered in this server only
}

// Bot says who runs the bot and whom it serves.
type Bot struct {
	Owners              []ID // empty for the application's owner, or its team's
	Sysadmins           []ID // bypass the gate, but cannot run /owner
	RequireSubscription bool // serve only servers that an owner has activated
}

// Database says where the rules are stored.
type Database struct {
	URL Secret // a SQLite path, or a postgres:// or postgresql:// URL
}

// Cache tunes the policy cache.
type Cache struct {
	TTL time.Duration // how long a server's policy is kept in memory
}

// Shards says which gateway connections this process runs.
type Shards struct {
	Count int   // over all processes; zero for Discord's advice
	IDs   []int // distinct and below Count; empty for all
}

// HTTP says where health checks and metrics are served.
type HTTP struct {
	Listen string // host:port; empty for nowhere
}

// Web says where the HTTP API and the web panel are served.
type Web struct {
	Listen     string // host:port; empty for nowhere
	URL        string // the scheme and host that browsers use; https, except on loopback
	CheckToken Secret // lets a program ask for decisions in every server
}

// External names what other programs enforce.
type External struct {
	Commands []string // such as "music.play"
}

// Default returns the settings that apply when none is given.
func Default() Config {
	return Config{
		Discord:  Discord{APIURL: "https://discord.com"},
		Database: Database{URL: settings.DefaultDatabase},
		Cache:    Cache{TTL: 5 * time.Minute},
		Log:      Log{Format: FormatText},
	}
}

// RequireToken returns an error that says how to set a token, if c has none.
func (c Config) RequireToken() error {
	if c.Discord.Token != "" {
		return nil
	}
	return errors.New("discord.token is not set: copy the token from the Bot page of your application at " +
		"https://discord.com/developers/applications, and put it in DISCORD_TOKEN, in discord.token in config.yaml, " +
		"or in a file named by discord.token_file. To try the bot without a token, run `rankgate demo`")
}
