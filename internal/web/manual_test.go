package web_test

import (
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
)

// Each example of the manual is a command, and a comment with part of what it prints.
func TestTheManualsCurlExamplesRun(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("curl"); err != nil {
		t.Skip("NOTICE: curl is not installed")
	}
	w := start(t, bottest.Options{})
	manual, err := os.ReadFile("../../docs/http.md")
	w.must(err)
	environment := append(os.Environ(), "no_proxy=*",
		"URL="+w.address(), "KEY="+w.key(w.Owner(), "script", "write").secret, "GUILD="+w.Guild.String(),
		"ROLE="+w.Role("DJs", 0).String(), "MEMBER="+w.Join("ann").ID.String(), "CHANNEL="+w.General.String())

	examples := regexp.MustCompile(`(?ms)^(curl .*?)\n# … (.*?) …$`).FindAllStringSubmatch(string(manual), -1)
	if len(examples) == 0 || len(examples) != strings.Count(string(manual), "\ncurl ") {
		t.Fatalf("%d examples say what they print, which is not all of them", len(examples))
	}
	for _, example := range examples {
		shell := exec.CommandContext(t.Context(), "sh", "-c", example[1])
		shell.Env = environment
		if printed, err := shell.Output(); err != nil || !strings.Contains(string(printed), example[2]) {
			t.Errorf("%s\nprints %s (%v), want %s", example[1], printed, err, example[2])
		}
	}
}
