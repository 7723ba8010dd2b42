package duration

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// zero captures the unit, if any, of a zero.
var zero = regexp.MustCompile(`^0+(?:\.0+)?\s*(\pL*)$`)

// none is what people type for zero.
var none = []string{"none", "no", "nothing", "off", "zero"}

// ParseOrNone is Parse for an option where zero means none. Zero is the
// same in any unit, so it needs no unit, and it may be a word such as "none".
func ParseOrNone(typed string) (time.Duration, error) {
	switch match := zero.FindStringSubmatch(normalise(typed)); {
	case slices.Contains(none, bareWord(typed)):
		return 0, nil
	case match == nil:
		return Parse(typed)
	case match[1] == "":
		return 0, nil
	default:
		_, err := Parse("1" + strings.ToLower(match[1]))
		return 0, err
	}
}
