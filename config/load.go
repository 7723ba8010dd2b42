package config

import "github.com/rankgate/rankgate/internal/settings"

// Load returns the defaults, overlaid by the YAML file at path and then by the
// environment. With an empty path it reads config.yaml in the working folder,
// if there is one, and no other file. An empty value counts as not given.
//
// The error names the first wrong key, where it was set and the cure, and
// holds no token or password. A missing token is no error: see
// [Config.RequireToken].
func Load(path string) (Config, error) { return settings.Load(path, Default()) }

// FromEnvironment is Load for a program that has settings of its own. It reads only the
// variables that start with RANKGATE_: no config.yaml, and neither DATABASE_URL nor DISCORD_TOKEN.
func FromEnvironment() (Config, error) { return settings.FromEnvironment(Default()) }
