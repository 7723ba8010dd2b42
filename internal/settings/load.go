// Package settings reads and checks the settings, from files and the environment. Package
// config offers a part of that to other programs, and the binary uses all of it.
//
// The type C is always config.Config, which cannot be named here as config imports this package.
package settings

import (
	"fmt"
)

// Load is config.Load.
func Load[C any](path string, defaults C) (none C, err error) {
	from, _, err := readUsual(path)
	if err != nil {
		return none, err
	}
	return overlay(defaults, from)
}

// FromEnvironment is config.FromEnvironment.
func FromEnvironment[C any](defaults C) (none C, err error) {
	environment, err := readEnvironment(allSettings(), envPrefix)
	if err != nil {
		return none, err
	}
	return overlay(defaults, merge(environment))
}

// readUsual lays the environment over the settings file, and names that if there is one.
func readUsual(path string) (from source, files []string, err error) {
	all := allSettings()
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
