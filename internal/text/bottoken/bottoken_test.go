package bottoken_test

import (
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/text/bottoken"
)

func TestTrim(t *testing.T) {
	for pasted, want := range map[string]string{"Bot a.b.c": "a.b.c", ` "bot  a.b.c"` + "\n": "a.b.c", "Bottle.b.c": "Bottle.b.c", "Bot ": ""} {
		if got := bottoken.Trim(pasted); got != want {
			t.Errorf("Trim(%q) = %q, want %q", pasted, got, want)
		}
	}
}

func TestRedactLeavesOtherTextAlone(t *testing.T) {
	token := strings.Repeat("a", 24) + ".bbbbbb." + strings.Repeat("c", 38)
	if got := bottoken.Redact("config.example.yaml: " + token + "?"); got != "config.example.yaml: [token]?" {
		t.Errorf("got %q", got)
	}
}
