package settings

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/viper"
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

func (all settings) hasVariable(name string) bool {
	return slices.ContainsFunc(all, func(s setting) bool { return slices.Contains(s.variables(), name) })
}

func (all settings) nearestVariable(name string) string {
	return all.nearest(strings.ToLower(strings.TrimPrefix(name, envPrefix))).variables()[0]
}

// fromVariables takes each setting from the strongest of its variables that is given.
func (all settings) fromVariables(lookUp func(name string) value) source {
	from := source{}
	for _, s := range all {
		for _, name := range s.variables() {
			if !from[s.key].given() {
				from[s.key] = lookUp(name)
			}
		}
	}
	return from
}

func readEnvironment(all settings, prefix string) (source, error) {
	environment := viper.New()
	environment.AutomaticEnv()
	return all.fromVariables(func(name string) value {
		if !strings.HasPrefix(name, prefix) {
			return value{}
		}
		return value{text: unquote(environment.GetString(name)), place: "from " + name}
	}), all.checkEnvironment()
}

// checkEnvironment refuses a variable that is meant as a setting but would be
// ignored.
func (all settings) checkEnvironment() error {
	for _, pair := range os.Environ() {
		name, value, _ := strings.Cut(pair, "=")
		upper := strings.ToUpper(name)
		if !strings.HasPrefix(upper, envPrefix) || value == "" || foreign.MatchString(pair) {
			continue
		}
		// Whether a name in another case is read depends on the system.
		if !all.hasVariable(upper) || os.Getenv(upper) != value {
			return fmt.Errorf("the environment variable %s is not a setting; unset it, or rename it: the nearest is %s",
				quoteName(name), all.nearestVariable(upper))
		}
	}
	return nil
}
