package duration

import (
	"regexp"
	"slices"
	"strings"
)

// endless is what people type for no end, without spaces and hyphens.
var endless = []string{
	"forever", "forgood", "forlife", "lifetime", "always",
	"never", "neverending", "none", "noend", "nolimit", "noexpiry", "unlimited", "endless", "eternal", "eternity",
	"indefinite", "indefinitely", "indef", "infinite", "infinitely", "infinity", "inf", "∞", "♾", "untilfurthernotice",
}

// permanent is that word as it is shortened and misspelt, perhaps with the sanction, as in "perm ban".
var permanent = regexp.MustCompile(`^(?:perma?|p(?:er|re)m[aei]?[nm][aei]nt(?:ly)?|indefinite|lifetime)(?:ban(?:ned)?|suspension|lock)?$`)

// Endless reports whether s says that there is no end, as "permanent" and "Forever" do.
// Parse refuses such words.
func Endless(s string) bool {
	word := bareWord(s)
	return slices.Contains(endless, word) || permanent.MatchString(word)
}

// bareWord drops case, spaces, hyphens and the punctuation around s.
func bareWord(s string) string {
	word := strings.NewReplacer(" ", "", "-", "").Replace(strings.ToLower(normalise(s)))
	return strings.Trim(word, ".!\"'`“”\ufe0f")
}
