package config

import (
	"errors"
	"fmt"
	"slices"
)

// Load returns the defaults, overlaid by the YAML file at path and then by the
// environment. With an empty path it reads config.yaml in the working folder,
// if there is one, and no other file. An empty value counts as not given.
//
// The error names the first wrong key, where it was set and the cure, and
// holds no token or password. A missing token is no error: see
// [Config.RequireToken].
func Load(path string) (Config, error) {
	from, _, err := readUsual(path)
	if err != nil {
		return Config{}, err
	}
	return from.config()
}

// FromEnvironment is Load for a program that has settings of its own. It reads only the
// variables that start with RANKGATE_: no config.yaml, and neither DATABASE_URL nor DISCORD_TOKEN.
func FromEnvironment() (Config, error) {
	environment, err := readEnvironment(new(Config).settings(), envPrefix)
	if err != nil {
		return Config{}, err
	}
	return merge(environment).config()
}

// readUsual lays the environment over the settings file, and names that if there is one.
func readUsual(path string) (from source, files []string, err error) {
	all := new(Config).settings()
	environment, err := readEnvironment(all, "")
	if err != nil {
		return nil, nil, err
	}
	if path == "" {
		if path = defaultPath; isMissing(path) {
			return merge(environment), nil, nil
		}
	}
	text, err := readText(path)
	if err != nil {
		return nil, nil, fmt.Errorf("cannot read the settings (--config): %w", err)
	}
	file, err := parseFile(path, text, all)
	return merge(environment, file), []string{path}, err
}

func (s Shards) check() error {
	switch {
	case len(s.IDs) == 0:
		return nil
	case s.Count == 0:
		return errors.New("set shards.count too, since all processes must agree on it")
	case slices.Max(s.IDs) >= s.Count:
		return fmt.Errorf("shards.count is %d, so use numbers from 0 to %d", s.Count, s.Count-1)
	}
	return nil
}
