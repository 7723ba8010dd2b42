package duration_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/text/duration"
)

func TestZeroIsNoneHoweverItIsTyped(t *testing.T) {
	for _, typed := range []string{"0", "0h", "0.0 Days", "Off", " 0 ", "０", "０ｓ", "0\u00a0min"} {
		if got, err := duration.ParseOrNone(typed); got != 0 || err != nil {
			t.Errorf("%q is read as %v, %v", typed, got, err)
		}
	}
}
