package policyfile

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/rankgate/rankgate/internal/textfile"
)

// The file is read as a tree of nodes and never decoded into Go values. That
// keeps line numbers and the digits of unquoted IDs, and expands no alias.

const quoting = "Put text in double quotes if it starts with a sign such as @, # or *, or holds a comma or a colon."

// parse returns the root of the one YAML document in data.
func parse(data []byte) (*yaml.Node, error) {
	if len(data) > MaxSize {
		return nil, refuse("The file is larger than %d MiB, the most that can be imported.", MaxSize>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, refuse("The file cannot be read: %s.", err)
	}
	var root *yaml.Node
	for decoder := yaml.NewDecoder(bytes.NewReader(text)); ; {
		var document yaml.Node
		switch err := decoder.Decode(&document); {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, refuse("The file is empty. Start from a file made by /config export.")
		case errors.Is(err, io.EOF):
			return root, nil
		case err != nil:
			return nil, syntaxError(err)
		case blank(document.Content[0]):
		case root != nil:
			return nil, refuse("Line %d: A second document starts here, and a file can hold only one.", document.Line)
		default:
			root = document.Content[0]
		}
	}
}

var yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)

func syntaxError(err error) error {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	where, cause := "", parts[2]
	if parts[1] != "" {
		where = "Line " + parts[1] + ": "
	}
	if strings.Contains(cause, "max depth") {
		return refuse("%sThe file is nested far too deeply to be a rankgate export.", where)
	}
	return refuse("%sThe file is not valid YAML (%.80s). Check the indentation and the brackets, and that the file is whole. %s", where, cause, quoting)
}

func blank(n *yaml.Node) bool { return n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null" }

// expect reports whether a node is of the wanted kind, which what describes.
func (r *report) expect(n *yaml.Node, kind yaml.Kind, what string) bool {
	switch {
	case n.Kind == yaml.AliasNode:
		r.fail(n.Line, "Aliases (*name) are not allowed. Write the value out.")
	case n.Kind != kind:
		r.fail(n.Line, "Expected %s.", what)
	case n.Style&yaml.TaggedStyle != 0:
		r.fail(n.Line, "Tags (!name) are not allowed. %s", quoting)
	default:
		return true
	}
	return false
}

// mapping returns the values of a node by key. Each key must be one of known,
// in any case, and appear once.
func (r *report) mapping(n *yaml.Node, known []string) map[string]*yaml.Node {
	if !r.expect(n, yaml.MappingNode, "keys with values, out of: "+strings.Join(known, ", ")) {
		return nil
	}
	values := map[string]*yaml.Node{}
	for pair := range slices.Chunk(n.Content, 2) {
		if r.full() || !r.expect(pair[0], yaml.ScalarNode, "a key") {
			continue
		}
		switch key := fold(pair[0].Value); {
		case !slices.Contains(known, key):
			r.fail(pair[0].Line, "Unknown key %.40q.%s", pair[0].Value, hint(key, known))
		case values[key] != nil:
			r.fail(pair[0].Line, "The key %q appears twice.", key)
		default:
			values[key] = pair[1]
		}
	}
	return values
}

// list returns the items under a key, which may be missing or have none.
func (r *report) list(n *yaml.Node) []*yaml.Node {
	if n == nil || blank(n) || !r.expect(n, yaml.SequenceNode, `a list, with "- " before each entry`) {
		return nil
	}
	return n.Content
}

// peek returns the folded value of a key without judging the rest of a node.
func peek(n *yaml.Node, key string) (value string, line int) {
	if n.Kind == yaml.MappingNode {
		for pair := range slices.Chunk(n.Content, 2) {
			if fold(pair[0].Value) == key {
				return fold(pair[1].Value), pair[0].Line
			}
		}
	}
	return "", n.Line
}
