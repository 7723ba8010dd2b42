package duration

import (
	"fmt"
	"strings"
	"time"
)

// Format writes d in words that Parse reads back, such as "1 hour 30 minutes".
// Days are its largest unit. It drops fractions of a second, and writes
// anything below one second as "0 seconds".
func Format(d time.Duration) string {
	var parts []string
	for _, u := range units {
		n := int64(d / u.size)
		if n <= 0 || u.size == week {
			continue
		}
		d %= u.size
		part := fmt.Sprintf("%d %s", n, u.names[0])
		if n > 1 {
			part += "s"
		}
		parts = append(parts, part)
	}
	if len(parts) == 0 {
		return "0 seconds"
	}
	return strings.Join(parts, " ")
}
