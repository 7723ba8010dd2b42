package phrase

import (
	"strings"
	"unicode"

	"github.com/mtibben/confusables"
	"golang.org/x/text/unicode/bidi"
)

const (
	// Between these two, text takes its own direction and leaves that of its line alone.
	firstStrongIsolate = "\u2068"
	popIsolate         = "\u2069"

	joiners       = "\u200c\u200d" // shape Persian, Indic scripts and emoji
	brailleBlank  = '\u2800'
	maxStackMarks = 4 // more than any language puts on one letter
	blankName     = "(blank name)"
)

// Tidy puts plain text on one line, without what would reach beyond it: controls,
// overrides of direction, unpaired isolates, and towers of combining marks.
func Tidy(plain string) string {
	var isolates, marks int
	plain = strings.Map(func(r rune) rune {
		switch {
		case unicode.IsSpace(r):
			marks = 0
			return ' '
		case unicode.IsControl(r), '\u202a' <= r && r <= '\u202e', string(r) == popIsolate && isolates == 0:
			return -1
		case unicode.In(r, unicode.Mn, unicode.Me):
			if marks++; marks > maxStackMarks {
				return -1
			}
		case !unicode.Is(unicode.Cf, r):
			marks = 0
		}
		isolates = isolatesAfter(isolates, r)
		return r
	}, plain)
	return strings.TrimSpace(plain) + strings.Repeat(popIsolate, isolates)
}

func singleSpaced(text string) string { return strings.Join(strings.Fields(text), " ") }

// isolatesAfter returns how many isolates are open after a character.
func isolatesAfter(open int, r rune) int {
	switch {
	case '\u2066' <= r && r <= '\u2068':
		return open + 1
	case string(r) == popIsolate:
		return max(open-1, 0)
	}
	return open
}

// isolate keeps tidy text that runs from right to left from reordering the numbers
// and punctuation beside it. Other text stays as it is.
func isolate(text string) string {
	open := 0
	for _, r := range text {
		open = isolatesAfter(open, r)
		properties, _ := bidi.LookupRune(r)
		if class := properties.Class(); open == 0 && (class == bidi.R || class == bidi.AL || class == bidi.AN) {
			return firstStrongIsolate + text + popIsolate
		}
	}
	return text
}

// Plain is Escape for a place without Markdown.
func Plain(text string) string { return isolate(Tidy(text)) }

// Name shows a name in any script as plain text, cut to limit characters. It is never
// blank, and never disturbs the text beside it.
func Name(name string, limit int) string { return isolate(visible(name, limit)) }

// Look is the same for names that a reader could take for each other, as Name shows them.
func Look(name string, limit int) string {
	name = strings.Map(func(r rune) rune {
		if invisible(r) {
			return -1
		}
		return r
	}, visible(name, limit))
	return confusables.Skeleton(singleSpaced(name))
}

// visible returns what there is to see of a name.
func visible(name string, limit int) string {
	name = strings.Map(func(r rune) rune {
		switch {
		case r == brailleBlank, unicode.IsLetter(r) && invisible(r): // Hangul's fillers
			return ' '
		case invisible(r) && !shapes(r):
			return -1
		}
		return r
	}, name)
	// At the edges, marks and joiners would attach to the text beside the name.
	name = strings.TrimLeftFunc(Tidy(name), func(r rune) bool { return r == ' ' || invisible(r) || unicode.IsMark(r) })
	if name = strings.TrimRight(name, joiners+" "); name == "" {
		return blankName
	}
	return Cut(name, limit)
}

func invisible(r rune) bool {
	return r > unicode.MaxASCII && unicode.In(r, unicode.Cf, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point)
}

// shapes reports whether an invisible character changes how its neighbours look.
func shapes(r rune) bool {
	isFlagTag := '\U000e0020' <= r && r <= '\U000e007f'
	return isFlagTag || strings.ContainsRune(joiners, r) || unicode.Is(unicode.Variation_Selector, r)
}
