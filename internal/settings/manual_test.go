package settings

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.yaml.in/yaml/v3"
)

func TestExampleExplainsEveryKey(t *testing.T) {
	text, err := os.ReadFile("../../config.example.yaml")
	if err != nil {
		t.Fatal(err)
	}
	var example map[string]yaml.Node
	if err := yaml.Unmarshal(text, &example); err != nil {
		t.Fatal(err)
	}
	explained := map[string]bool{}
	for section, node := range example {
		for i := 0; i < len(node.Content); i += 2 {
			explained[section+"."+node.Content[i].Value] = node.Content[i].HeadComment != ""
		}
	}
	want := map[string]bool{}
	for _, s := range allSettings() {
		want[s.key] = true
	}
	if diff := cmp.Diff(want, explained); diff != "" {
		t.Errorf("keys with a comment (-want +got):\n%s", diff)
	}
}

func TestManualListsEveryKey(t *testing.T) {
	text, err := os.ReadFile("../../docs/settings.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range allSettings() {
		row := fmt.Sprintf("| `%s` | `%s` |", s.key, strings.Join(s.variables(), "`, else `"))
		if !strings.Contains(string(text), row) {
			t.Errorf("docs/settings.md has no row that starts %s", row)
		}
	}
}
