package settings

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/rankgate/rankgate/internal/text/placeholder"
)

const defaultPath = "config.yaml"

// file is a settings file reduced to text by key. It is read here and not by
// viper, whose decoder would turn IDs into numbers, forget the lines, and quote
// the file in its errors.
type file struct {
	path   string
	known  settings
	values source
	lines  map[string]int
}

func parseFile(path string, text []byte, known settings) (source, error) {
	f := &file{path: path, known: known, values: source{}, lines: map[string]int{}}

	// Text copied from a web page has no-break spaces, which YAML takes for letters.
	text = bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" "))
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return f.values, nil
		} else if err != nil {
			return nil, f.syntaxError(err)
		}
		if err := f.readSection("", document.Content[0]); err != nil {
			return nil, err
		}
	}
}

// readSection reads the keys of a section, or with no name those of the file.
func (f *file) readSection(section string, node *yaml.Node) error {
	if isNull(node) {
		return nil
	}
	if node.Kind != yaml.MappingNode {
		s, ok := f.known.inSection(section)
		if !ok {
			s = f.known[0]
		}
		return f.errorAt(node, `expected lines of "key: value", with a space after the colon, such as "%s:" and indented below it "%s: ..."`,
			s.section(), s.name())
	}
	for i := 0; i < len(node.Content); i += 2 {
		if err := f.readKey(section, node.Content[i], resolve(node.Content[i+1])); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) readKey(section string, name, node *yaml.Node) error {
	key := strings.ToLower(strings.TrimSpace(name.Value))
	if section != "" {
		key = section + "." + key
	}
	if _, ok := f.known.inSection(key); ok {
		return f.readSection(key, node)
	}
	s, ok := f.known.find(key)
	switch {
	case !ok && section == "" && node.Kind == yaml.MappingNode:
		return f.errorAt(name, "%s is not a section; remove it, or rename it: the nearest is %s",
			quoteName(key), f.known.nearestSection(key))
	case !ok:
		return f.errorAt(name, "%s is not a setting; remove it, or check its spelling and indentation: the nearest is %s",
			quoteName(key), f.known.nearest(key).key)
	case f.lines[key] != 0:
		return f.errorAt(name, "%s is already set on line %d; remove one", key, f.lines[key])
	}

	items := []*yaml.Node{node}
	if s.list && node.Kind == yaml.SequenceNode {
		items = node.Content
	}
	var texts []string
	for _, item := range items {
		item = resolve(item)
		if isTemplate(item) {
			return f.errorAt(item, "%s: %v", key, placeholder.ErrFound)
		}
		if item.Kind != yaml.ScalarNode || !strings.HasPrefix(item.ShortTag(), "!!") {
			return f.errorAt(item, "%s takes plain text here; check the indentation, or put the value in single quotes", key)
		}
		if !isNull(item) {
			texts = append(texts, item.Value)
		}
	}
	f.values[key] = value{text: unquote(strings.Join(texts, ",")), place: f.at(name.Line)}
	f.lines[key] = name.Line
	return nil
}

func resolve(node *yaml.Node) *yaml.Node { return cmp.Or(node.Alias, node) }

// isTemplate recognises {{ name }}, which YAML takes for a mapping within a mapping.
func isTemplate(node *yaml.Node) bool {
	return node.Kind == yaml.MappingNode && len(node.Content) > 0 && node.Content[0].Kind == yaml.MappingNode
}

func isNull(node *yaml.Node) bool { return node.ShortTag() == "!!null" }

func (f *file) at(line int) string { return fmt.Sprintf("%s, line %d", f.path, line) }

func (f *file) errorAt(node *yaml.Node, format string, args ...any) error {
	return fmt.Errorf("%s: %s", f.at(node.Line), fmt.Sprintf(format, args...))
}

var yamlLine = regexp.MustCompile(`^yaml: (line \d+):`)

// syntaxError keeps only the line of the parser's error, which may quote the file.
func (f *file) syntaxError(err error) error {
	place := f.path
	if match := yamlLine.FindStringSubmatch(err.Error()); match != nil {
		place += ", near " + match[1]
	}
	return fmt.Errorf("%s: this is not valid YAML; indent with spaces and not tabs, put a space after each key's colon, "+
		"close every quote and bracket, and put a value with symbols or backslashes in single quotes", place)
}

var plainName = regexp.MustCompile(`^[\pL_. -]*\d?$`)

// quoteName quotes an unknown name, unless it may hold a value: a missing
// space makes "token:abc" one key.
func quoteName(name string) string {
	if isPlainName(name) {
		return strconv.Quote(name)
	}
	return "(a name that is not shown, in case it holds a secret)"
}

// isPlainName counts by itself, since a regexp keeps a copy of all letters for each repeat.
func isPlainName(text string) bool {
	return utf8.RuneCountInString(text) <= 48 && plainName.MatchString(text)
}
