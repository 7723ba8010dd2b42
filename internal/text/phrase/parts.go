package phrase

import (
	"iter"
	"regexp"
	"strings"
	"unicode/utf8"
)

type partKind int

const (
	words partKind = iota
	bareLink
	bracketedLink // as in <https://example.org>
	pick          // a mention, a custom emoji or a timestamp, in Discord's notation
)

// part is a run of text that is all of one kind.
type part struct {
	kind partKind
	text string
}

const (
	// hostStart is a letter, a digit, an emoji, or an IPv6 address.
	hostStart = `(?:_?[\pL\pN]|\p{So}|\[[\da-fA-F:.]+\])`
	// linkRest allows joiners within a link, as Persian words and emoji have them.
	linkRest = `(?:[^<>\pZ\p{Cc}\p{Cf}]|[` + joiners + `])*`

	linkPattern = `(?:[hH][tT][tT][pP][sS]?|steam)://` + hostStart + linkRest
	pickPattern = `<(?:(?:@[!&]?|#|a?:\w{1,32}:|/[-_\pL\pM\pN]{1,32}(?: [-_\pL\pM\pN]{1,32}){0,2}:)\d{1,20}` +
		`|t:-?\d{1,13}(?::[tTdDfFsSR])?|id:(?:customize|browse|guide|linked-roles))>`

	// punctuation at the end of a link belongs to the sentence.
	punctuation = `.,:;"'…。，、`
	// pairedMarks belong to the sentence if it has opened them.
	pairedMarks = "*_~|`"
)

var (
	linkOrPick = regexp.MustCompile(linkPattern + `|<` + linkPattern + `>|` + pickPattern)
	wholePick  = regexp.MustCompile(`^` + pickPattern + `$`)

	brackets = [][2]rune{
		{'(', ')'}, {'[', ']'}, {'{', '}'}, {'“', '”'}, {'‘', '’'}, {'„', '“'}, {'«', '»'}, {'»', '«'},
		{'（', '）'}, {'「', '」'}, {'『', '』'}, {'【', '】'},
	}
)

// parts yields the links and picks of a text, and the words between them.
func parts(text string) iter.Seq[part] {
	return func(yield func(part) bool) {
		for rest := text; rest != ""; {
			at := linkOrPick.FindStringIndex(rest)
			if at == nil {
				yield(part{words, rest})
				return
			}
			before, found := rest[:at[0]], part{bracketedLink, rest[at[0]:at[1]]}
			switch {
			case found.text[0] != '<':
				found = part{bareLink, trimLink(before, found.text)}
			case wholePick.MatchString(found.text):
				found.kind = pick
			}
			if before != "" && !yield(part{words, before}) || !yield(found) {
				return
			}
			rest = rest[len(before)+len(found.text):]
		}
	}
}

// trimLink takes from the end of a link what belongs to the sentence around it.
func trimLink(before, link string) string {
	if strings.HasSuffix(before, `"`) {
		link, _, _ = strings.Cut(link, `"`)
	}
	for _, pair := range brackets {
		if strings.LastIndex(before, string(pair[0])) > strings.LastIndex(before, string(pair[1])) {
			link = link[:closedAt(link, pair)]
		}
	}
	for {
		last, size := utf8.DecodeLastRuneInString(link)
		if !strings.ContainsRune(punctuation, last) && !closesMark(before, last) && !closesBracket(link, last) {
			return link
		}
		link = link[:len(link)-size]
	}
}

// closedAt returns where a link closes a bracket that it did not open, or else its length.
func closedAt(link string, pair [2]rune) int {
	open := 0
	for i, r := range link {
		switch {
		case r == pair[0]:
			open++
		case r == pair[1] && open == 0:
			return i
		case r == pair[1]:
			open--
		}
	}
	return len(link)
}

func closesBracket(link string, last rune) bool {
	for _, pair := range brackets {
		if last == pair[1] && strings.Count(link, string(pair[0])) < strings.Count(link, string(last)) {
			return true
		}
	}
	return false
}

func closesMark(before string, last rune) bool {
	mark := string(last)
	return strings.Contains(pairedMarks, mark) && (strings.HasSuffix(before, mark) || strings.Contains(" "+before, " "+mark))
}
