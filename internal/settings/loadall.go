package settings

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

const (
	secondPath = "config.yml"

	// Other programs use these two names as well.
	secondHint = ". If " + secondPath + " is another program's, rename it, or name rankgate's own file with --config"
	dotenvHint = ". If " + dotenvPath + " is another program's, rename it, or give this setting in the environment or in " + defaultPath
)

// keyLine is the indentation and the section of a line of YAML that starts with a key.
var keyLine = regexp.MustCompile(`(?m)^([ \t]*)["']?(\w+)[\w.]*["']?[ \t]*:`)

// History tells [LoadAll] what earlier runs have left.
type History interface {
	// Filled reports whether a SQLite file holds rules, cases or audit entries.
	Filled(ctx context.Context, path string) bool
	// FromFirstRelease reports whether a database was in use before config.yml and .env were read.
	FromFirstRelease(ctx context.Context, database string) (bool, error)
}

// Report says where the settings came from. It holds no secret.
type Report struct {
	Files    []string // that were read, strongest first
	Warnings []string // about what was found and not used
}

// LoadAll reads settings as the rankgate binary does. What [Load] finds wins, then
// config.yml unless path names a file, and then .env. It changes no variable.
//
// The first release ignored those two files. So that an upgrade switches nobody's
// database and gives nobody power, some of what only they name is left out, with a
// warning. The report is valid beside an error too.
func LoadAll[C any](ctx context.Context, path string, history History, defaults C) (none C, _ Report, _ error) {
	usual, files, err := readUsual(path)
	if err != nil {
		return none, Report{}, err
	}
	l := &loader{usual: usual, from: usual, history: history, Report: Report{Files: files}}
	if path == "" {
		if err := l.addSecondFile(); err != nil {
			return none, l.Report, err
		}
	}
	l.addDotenv()
	l.keepDatabase(ctx)
	if err := l.keepPowers(ctx); err != nil {
		return none, l.Report, err
	}
	c, err := overlay(defaults, l.from)
	return c, l.Report, err
}

// loader is one run of LoadAll.
type loader struct {
	Report
	usual   source // what Load would use
	from    source // that, and what the further files add
	history History
}

func (l *loader) warn(format string, args ...any) {
	l.Warnings = append(l.Warnings, fmt.Sprintf(format, args...))
}

func (l *loader) add(path, hint string, file source) {
	for key, v := range file {
		v.hint = hint
		file[key] = v
	}
	l.from, l.Files = merge(l.from, file), append(l.Files, path)
}

// addSecondFile reads config.yml, a name that other programs use too.
func (l *loader) addSecondFile() error {
	if !isFile(secondPath) {
		return nil
	}
	text, err := readText(secondPath)
	if err != nil {
		l.warn("%s is ignored: %v", secondPath, err)
		return nil
	}
	all := allSettings()
	file, err := parseFile(secondPath, text, all)
	switch {
	case err == nil:
		l.add(secondPath, secondHint, file)
	case all.noneIn(text):
		l.warn("%s is ignored, as it seems to be another program's: %v", secondPath, err)
	default:
		return fmt.Errorf("%w%s", err, secondHint)
	}
	return nil
}

// noneIn reports whether text has none of our sections.
func (all settings) noneIn(text []byte) bool {
	return !slices.ContainsFunc(topKeys(text), func(key string) bool {
		section, _, _ := strings.Cut(strings.ToLower(key), ".")
		_, ours := all.inSection(section)
		return ours
	})
}

// topKeys lists the outermost keys of a file, even if it is not valid YAML. A list has none.
func topKeys(text []byte) (keys []string) {
	var document yaml.Node
	if yaml.Unmarshal(text, &document) == nil && len(document.Content) > 0 {
		if document.Content[0].Kind == yaml.SequenceNode {
			return nil
		}
		var top map[string]yaml.Node
		if document.Decode(&top) == nil {
			return slices.Collect(maps.Keys(top))
		}
	}
	lines := keyLine.FindAllStringSubmatch(string(text), -1)
	for _, line := range lines {
		if len(line[1]) <= len(lines[0][1]) {
			keys = append(keys, line[2])
		}
	}
	return keys
}

// addDotenv stops nothing if it fails: a service manager may have read the file as another user.
func (l *loader) addDotenv() {
	if !isFile(dotenvPath) { // a folder of that name is Python's
		return
	}
	file, warnings, err := readDotenv(allSettings())
	if err != nil {
		l.warn("%s is ignored: %v", dotenvPath, err)
		return
	}
	l.add(dotenvPath, dotenvHint, file)
	l.Warnings = append(l.Warnings, warnings...)
}
