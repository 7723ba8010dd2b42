package wording_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

func TestTextGivesBackWhatWasEscaped(t *testing.T) {
	for _, typed := range []string{"**a** _b_ `c`", `C:\x\*`, "<@123> <#4> <t:5:f>", "@everyone", "1. one", "[x](y)", "see https://example.org/a_b?c=*d now"} {
		if got := (wording.Names{}).Text("**" + phrase.Escape(typed) + "**, `x`"); got != typed+", x" {
			t.Errorf("%q reads back as %q", typed, got)
		}
	}
}
