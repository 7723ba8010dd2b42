package config

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

const envPrefix = "RANKGATE_"

// foreign matches the NAME=value pairs that share the prefix but are not
// settings: switches for tests, and what Kubernetes injects for each service
// whose name starts with "rankgate".
var foreign = regexp.MustCompile(`^RANKGATE_TEST_` +
	`|^\w+_SERVICE_(HOST|PORT(_\w+)?)=` +
	`|^\w+_PORT=(tcp|udp|sctp)://` +
	`|^\w+_PORT_\d+_(TCP|UDP|SCTP)(_PROTO|_PORT|_ADDR)?=`)

// variables returns the environment variables for s, strongest first.
func (s setting) variables() []string {
	names := []string{envPrefix + strings.ToUpper(strings.ReplaceAll(s.key, ".", "_"))}
	if s.alias != "" {
		names = append(names, s.alias)
	}
	return names
}

// variableInUse returns the variable that sets s, if any does.
func (s setting) variableInUse() string {
	for _, name := range s.variables() {
		if os.Getenv(name) != "" {
			return name
		}
	}
	return ""
}

// checkEnvironment refuses a variable that is meant as a setting but would be
// ignored.
func (all settings) checkEnvironment() error {
	for _, pair := range os.Environ() {
		name, value, _ := strings.Cut(pair, "=")
		upper := strings.ToUpper(name)
		rest, ours := strings.CutPrefix(upper, envPrefix)
		if !ours || value == "" || foreign.MatchString(pair) {
			continue
		}
		known := slices.ContainsFunc(all, func(s setting) bool { return s.variables()[0] == upper })
		// Whether a name in another case is read depends on the system.
		if !known || os.Getenv(upper) != value {
			return fmt.Errorf("the environment variable %s is not a setting; unset it, or rename it: the nearest is %s",
				quoteName(name), all.nearest(strings.ToLower(rest)).variables()[0])
		}
	}
	return nil
}
