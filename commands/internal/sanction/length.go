package sanction

import (
	"regexp"
	"time"

	"github.com/rankgate/rankgate/internal/duration"
)

// zero captures the unit, if any, of a zero.
var zero = regexp.MustCompile(`^0+(?:\.0+)?\s*(\pL*)$`)

// LengthOrNone is duration.Parse for an option where zero means none. Zero is the
// same in any unit, so it needs no unit.
func LengthOrNone(typed string) (time.Duration, error) {
	switch match := zero.FindStringSubmatch(typed); {
	case match == nil:
		return duration.Parse(typed)
	case match[1] == "":
		return 0, nil
	default:
		_, err := duration.Parse("1" + match[1])
		return 0, err
	}
}
