package standintest

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const (
	specVariable = "DISCORD_OPENAPI"
	specURL      = "file:///openapi.json" // only a name: the document is handed over in memory
)

var placeholder = regexp.MustCompile(`\{\w+\}`)

// spec is Discord's OpenAPI document. It compiles each schema on first use.
type spec struct {
	bodies map[string]string // where each operation's request schema is, by method and shape of path

	mu       sync.Mutex
	compiler *jsonschema.Compiler // remembers what it has compiled
}

var loadSpec = sync.OnceValues(func() (*spec, error) {
	data, err := os.ReadFile(os.Getenv(specVariable))
	if err != nil {
		return nil, err
	}
	doc, err := jsonschema.UnmarshalJSON(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	s := &spec{bodies: map[string]string{}, compiler: jsonschema.NewCompiler()}
	for path, item := range field(doc, "paths") {
		for method, operation := range field(item) {
			if field(operation, "requestBody", "content", "application/json") != nil {
				s.bodies[key(method, path)] = fmt.Sprintf("%s#/paths/%s/%s/requestBody/content/application~1json/schema",
					specURL, url.PathEscape(strings.ReplaceAll(path, "/", "~1")), method)
			}
		}
	}
	if len(s.bodies) == 0 {
		return nil, fmt.Errorf("%s describes no requests", os.Getenv(specVariable))
	}
	return s, s.compiler.AddResource(specURL, doc)
})

// field returns the JSON object found by following names from v, or nil.
func field(v any, names ...string) map[string]any {
	object, _ := v.(map[string]any)
	for _, name := range names {
		object, _ = object[name].(map[string]any)
	}
	return object
}

func key(method, path string) string {
	return strings.ToUpper(method) + " " + placeholder.ReplaceAllString(path, "*")
}

func (s *spec) validate(r standin.Request) error {
	location, ok := s.bodies[key(r.Method, r.Route)]
	if !ok {
		return errors.New("it takes no body")
	}
	s.mu.Lock()
	schema, err := s.compiler.Compile(location)
	s.mu.Unlock()
	if err != nil {
		return err
	}
	body, err := jsonschema.UnmarshalJSON(bytes.NewReader(r.Body))
	if err != nil {
		return err
	}
	numberPermissions(body)
	return schema.Validate(body)
}

// numberPermissions turns permission sets into the integers that the spec asks
// for, where the documentation and the libraries use strings.
func numberPermissions(v any) {
	switch v := v.(type) {
	case []any:
		for _, item := range v {
			numberPermissions(item)
		}
	case map[string]any:
		for name, item := range v {
			text, isText := item.(string)
			if isText && (name == "allow" || name == "deny" || name == "default_member_permissions") {
				v[name] = json.Number(text)
			}
			numberPermissions(item)
		}
	}
}
