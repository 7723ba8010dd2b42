package phrase

import (
	"net/url"
	"strings"
)

// Summary is Note for a list. A link that does not fit is named by its host, which
// leaves room for the words after it.
func Summary(typed string, limit int) string {
	typed = Tidy(typed)
	if Length(typed) <= limit {
		return Note(typed, limit)
	}
	var short string
	for p := range parts(typed) {
		if isLink := p.kind == bareLink || p.kind == bracketedLink; isLink && Length(short+p.text+" …") > limit {
			p.text = linkInWords(p.text)
		}
		short += p.text
	}
	return Note(short, limit)
}

func linkInWords(link string) string {
	u, err := url.Parse(strings.Trim(link, "<>"))
	if err != nil {
		return "(link)"
	}
	return "(link to " + u.Hostname() + ")"
}
