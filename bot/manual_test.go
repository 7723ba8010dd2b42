package bot_test

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

func TestTheManualsSnippetsAreFromCodeThatIsCompiled(t *testing.T) {
	t.Parallel()
	read := func(path string) string {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	unindented := func(code string) string { return strings.Join(strings.Fields(code), " ") }
	var compiled string
	for _, path := range []string{"example_test.go", "../examples/dice/main.go", "../examples/dice/main_test.go", "../examples/existing/main.go"} {
		compiled += unindented(read(path))
	}
	snippets := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(read("../docs/library.md"), -1)
	if len(snippets) == 0 {
		t.Fatal("the manual has no snippets")
	}
	for _, snippet := range snippets {
		if !strings.Contains(compiled, unindented(snippet[1])) {
			t.Errorf("this is in no example:\n%s", snippet[1])
		}
	}
}
