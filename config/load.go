package config

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/viper"
)

// Load returns the defaults, overlaid by the YAML file at path and then by the
// environment. With an empty path it reads config.yaml in the working folder,
// if there is one. An empty value counts as not given.
//
// The error names the first wrong key, where it was set and the cure, and
// holds no token or password. A missing token is no error: see
// [Config.RequireToken].
func Load(path string) (Config, error) {
	c := Default()
	all := c.settings()
	from, err := openSources(path, all)
	if err != nil {
		return Config{}, err
	}
	unused, err := from.unusedTokenKey()
	if err != nil {
		return Config{}, err
	}
	for _, s := range all {
		text := from.text(s.key)
		if text == "" || s.key == unused {
			continue
		}
		if err := s.set(text); err != nil {
			return Config{}, from.blame(s.key, err)
		}
	}
	if err := c.Shards.check(); err != nil {
		return Config{}, from.blame(keyShardIDs, err)
	}
	return c, nil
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

// sources lays the environment over the file, and knows where a value came from.
type sources struct {
	values    *viper.Viper
	file      *file
	variables map[string]string // by key, for the keys that the environment sets
}

func openSources(path string, all settings) (*sources, error) {
	if err := all.checkEnvironment(); err != nil {
		return nil, err
	}
	f, err := readFile(path, all)
	if err != nil {
		return nil, err
	}
	from := &sources{values: viper.New(), file: f, variables: map[string]string{}}
	for _, s := range all {
		if err := from.values.BindEnv(append([]string{s.key}, s.variables()...)...); err != nil {
			return nil, err
		}
		from.variables[s.key] = s.variableInUse()
	}
	return from, from.values.MergeConfigMap(f.values)
}

// text returns a key's value without the spaces and quotes that some ways of
// setting a variable leave around it.
func (from *sources) text(key string) string {
	text := strings.TrimSpace(from.values.GetString(key))
	if last := len(text) - 1; last > 0 && text[0] == text[last] && (text[0] == '"' || text[0] == '\'') {
		return strings.TrimSpace(text[1:last])
	}
	return text
}

// describe names a key and the place that set it.
func (from *sources) describe(key string) string {
	if name := from.variables[key]; name != "" {
		return fmt.Sprintf("%s (from %s)", key, name)
	}
	return fmt.Sprintf("%s (%s)", key, from.file.at(from.file.lines[key]))
}

func (from *sources) blame(key string, err error) error {
	return fmt.Errorf("%s: %w", from.describe(key), err)
}

// unusedTokenKey returns the loser, if any, of the two keys that give a token.
// As everywhere, the environment wins over the file.
func (from *sources) unusedTokenKey() (string, error) {
	tokenInEnv, fileInEnv := from.variables[keyToken] != "", from.variables[keyTokenFile] != ""
	switch {
	case from.text(keyToken) == "" || from.text(keyTokenFile) == "":
		return "", nil
	case tokenInEnv == fileInEnv:
		return "", fmt.Errorf("%s and %s are both set; remove one", from.describe(keyToken), from.describe(keyTokenFile))
	case tokenInEnv:
		return keyTokenFile, nil
	default:
		return keyToken, nil
	}
}
