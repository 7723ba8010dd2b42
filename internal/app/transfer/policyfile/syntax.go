package policyfile

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"go.yaml.in/yaml/v3"

	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/text/textfile"
)

// The file is read as a tree of nodes and never decoded into Go values. That
// keeps line numbers and the digits of unquoted IDs, and expands no alias.

const (
	quoting      = "Put text in double quotes if it starts with a sign such as @, # or *, or holds a comma or a colon."
	tooIntricate = "The file is nested too deeply, or has too many items, to be a rankgate export."

	// maxMarks is about twice what a full policy needs. Without it, a file of
	// "a,a,a" within MaxSize would have the parser allocate hundreds of megabytes.
	maxMarks = 20 * limits.Rules
)

// parse returns the root of the one YAML document in data.
func parse(data []byte) (*yaml.Node, error) {
	if len(data) > MaxSize {
		return nil, refuse("The file is larger than %d MiB, the most that can be imported.", MaxSize>>20)
	}
	text, err := textfile.Decode(data)
	if err != nil {
		return nil, refuse("The file cannot be read: %s.", err)
	}
	text = unpaste(text)
	if marks(text) > maxMarks {
		return nil, refuse(tooIntricate)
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
			return nil, syntaxError(err, text)
		case blank(document.Content[0]):
		case root != nil:
			return nil, refuse("Line %d: A second document starts here, and a file can hold only one.", document.Line)
		default:
			root = document.Content[0]
		}
	}
}

var fenced = regexp.MustCompile("(?s)^(\\s*)```\\w*[ \\t]*(\\n.*?)(?:```\\s*)?$")

// unpaste undoes what copying from a chat or a web page does, and keeps the
// lines where they are. YAML takes a no-break space for a letter; an export
// escapes those that are meant.
func unpaste(text []byte) []byte {
	return fenced.ReplaceAll(bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")), []byte("$1$2"))
}

// marks counts the places where an item or a level of nesting could start.
func marks(text []byte) (n int) {
	for _, mark := range []string{"\n", ",", "[", "{", "- ", "? "} {
		n += bytes.Count(text, []byte(mark))
	}
	return n
}

var yamlMessage = regexp.MustCompile(`(?s)^(?:yaml: )?(?:line (\d+): )?(.*)$`)

// syntaxError rewords an error of the parser, which leaves out the line if it is
// the first, and for two faults that are found here instead.
func syntaxError(err error, text []byte) error {
	parts := yamlMessage.FindStringSubmatch(err.Error())
	line, _ := strconv.Atoi(parts[1])
	cause, offset := parts[2], 0
	switch {
	case strings.Contains(cause, "max depth"):
		return refuse(tooIntricate)
	case strings.HasPrefix(cause, "unknown anchor '"):
		offset = bytes.Index(text, []byte("*"+strings.Split(cause, "'")[1]))
	case strings.HasPrefix(cause, "control characters"):
		offset = bytes.IndexFunc(text, func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' })
	}
	line = max(line, 1+bytes.Count(text[:max(offset, 0)], []byte("\n")))
	return refuse("Line %d: The file is not valid YAML (%.80s). Check the indentation and the brackets, and that the file is whole. %s", line, cause, quoting)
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
		switch key := phrase.Fold(pair[0].Value); {
		case !slices.Contains(known, key):
			r.fail(pair[0].Line, "Unknown key %.40q.%s", pair[0].Value, hint(key, known))
		case values[key] != nil:
			r.fail(pair[0].Line, "The key %q appears twice.", key)
		default:
			if values[key] = pair[1]; blank(pair[1]) {
				pair[1].Line = pair[0].Line // the parser gives the line of whatever follows
			}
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
			if phrase.Fold(pair[0].Value) == key {
				return phrase.Fold(pair[1].Value), pair[0].Line
			}
		}
	}
	return "", n.Line
}
