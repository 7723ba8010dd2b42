package duration

import (
	"regexp"
	"strings"
	"time"
)

// zero captures the unit, if any, of a zero.
var zero = regexp.MustCompile(`^0+(?:\.0+)?\s*(\pL*)$`)

// ParseOrNone is Parse for an option where zero means none. Zero is the
// same in any unit, so it needs no unit.
func ParseOrNone(typed string) (time.Duration, error) {
	switch match := zero.FindStringSubmatch(typed); {
	case match == nil:
		return Parse(typed)
	case match[1] == "":
		return 0, nil
	default:
		_, err := Parse("1" + strings.ToLower(match[1]))
		return 0, err
	}
}
