package cli

import (
	"strings"
	"testing"
)

func TestATokenGivenAsAnArgumentIsNotEchoed(t *testing.T) {
	t.Chdir(t.TempDir())
	token := strings.Repeat("s3cret", 4) + ".s3cret." + strings.Repeat("s3cret", 6)
	for _, args := range [][]string{{token}, {"Bot " + token}, {"--config", token}, {"--" + token}, {"version", token}} {
		var out strings.Builder
		cmd := root("")
		cmd.SetArgs(args)
		cmd.SetOut(&out)
		cmd.SetErr(&out)
		if code := run(t.Context(), cmd); code != 1 || !strings.Contains(out.String(), "[token]") || strings.Contains(out.String(), "s3cret") {
			t.Errorf("%q: exit code %d, and output:\n%s", args, code, &out)
		}
	}
}
