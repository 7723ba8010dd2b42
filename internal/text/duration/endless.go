package duration

import (
	"slices"
	"strings"
)

// endless is what people type for no end, without spaces and hyphens.
var endless = []string{
	"permanent", "permanently", "perm", "perma", "permaban", "forever", "forgood", "forlife", "lifetime", "always",
	"never", "neverending", "none", "noend", "nolimit", "noexpiry", "unlimited", "endless", "eternal", "eternity",
	"indefinite", "indefinitely", "indef", "infinite", "infinitely", "infinity", "inf", "∞", "♾", "untilfurthernotice",
}

// Endless reports whether s says that there is no end, as "permanent" and "Forever" do.
// Parse refuses such words.
func Endless(s string) bool {
	word := strings.NewReplacer(" ", "", "-", "").Replace(strings.ToLower(normalise(s)))
	return slices.Contains(endless, strings.Trim(word, ".!\"'`“”\ufe0f"))
}
