package phrase_test

import (
	"bytes"
	"fmt"
	"html"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"

	"github.com/rankgate/rankgate/internal/text/phrase"
)

// scramble joins pieces that mean something in Markdown or to Discord. There are
// no HTML entities among them, which goldmark reads and Discord does not.
func scramble(r *rand.Rand, most int) string {
	pieces := strings.Split("*|**|_|~~|`|```|\\|[|]|(|)|<|>|#|-#|-|---|+|=|!|&|.|1|23| | |\n|\t|a|word|é|😀|@everyone|@here|<@1>|<b>|[x](y)", "|")
	pieces = append(pieces, "||")
	var text string
	for range 1 + r.IntN(most) {
		text += pieces[r.IntN(len(pieces))]
	}
	return text
}

func TestEscapedTextShowsAsTyped(t *testing.T) {
	markdown := goldmark.New(goldmark.WithExtensions(extension.Strikethrough))
	discordOnly := regexp.MustCompile(`@everyone|@here|(^|[^\\])(<|\|)|^-#`)
	r := rand.New(rand.NewPCG(1, 2))
	for range 10_000 {
		typed := scramble(r, 8)
		escaped, want := phrase.Escape(typed), strings.Join(strings.Fields(typed), " ")
		if want == "" {
			continue
		}
		for frame, shown := range map[string]string{"%s": "<p>%s</p>", "- %s": "<ul><li>%s</li></ul>", "**a %s z**": "<p><strong>a %s z</strong></p>"} {
			var out bytes.Buffer
			if err := markdown.Convert(fmt.Appendf(nil, frame, escaped), &out); err != nil {
				t.Fatal(err)
			}
			got := html.UnescapeString(strings.NewReplacer("\n", "", "\u200b", "").Replace(out.String()))
			if got != fmt.Sprintf(shown, want) || discordOnly.MatchString(escaped) {
				t.Fatalf("%q, escaped as %q, shows in %q as %q", typed, escaped, frame, got)
			}
		}
	}
}

func TestEscapeLeavesALinkUsable(t *testing.T) {
	const link = "https://example.com/a_b?c=d_e#f"
	if got, want := phrase.Escape("see_also "+link+" or "+link), `see\_also `+link+" or <"+link+">"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestCutKeepsAllThatFits(t *testing.T) {
	keptWhole := regexp.MustCompile(`^\\?(<[@#]\d+>|😀)`)
	r := rand.New(rand.NewPCG(3, 4))
	for range 5000 {
		text, limit := scramble(r, 12), 1+r.IntN(20)
		got := phrase.Cut(text, limit)
		length := len(utf16.Encode([]rune(got)))
		start, cut := strings.CutSuffix(got, "…")
		next := max(2, len(keptWhole.FindString(strings.TrimPrefix(text, start))))
		if length > limit || length != phrase.Length(got) || !utf8.ValidString(got) || !strings.HasPrefix(text, start) ||
			cut != (phrase.Length(text) > limit) || cut && length+next <= limit || !cut && got != text {
			t.Fatalf("Cut(%q, %d) = %q", text, limit, got)
		}
	}
}

func TestLinesFitAndCountTheRest(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 5000 {
		lines, limit := make([]string, 1+r.IntN(12)), 30+r.IntN(100)
		for i := range lines {
			lines[i] = strings.Repeat("😀x", r.IntN(20))
		}
		got := phrase.Lines(lines, limit)
		shown, rest := strings.Split(got, "\n"), 0
		if _, err := fmt.Sscanf(shown[len(shown)-1], "…and %d more.", &rest); err == nil {
			shown = shown[:len(shown)-1]
		}
		whole := slices.Equal(shown, lines[:len(shown)])
		if phrase.Length(got) > limit || len(shown)+rest != len(lines) || !whole && len(shown) > 1 {
			t.Fatalf("Lines(%q, %d) = %q", lines, limit, got)
		}
	}
}

func TestLists(t *testing.T) {
	items := []string{"one", "two", "three", "four"}
	for _, c := range [][2]string{
		{phrase.List(nil, 3), ""},
		{phrase.List(items[:1], 3), "one"},
		{phrase.List(items, 2), "one, two and 2 more"},
		{phrase.List(items, 4), "one, two, three and four"},
		{phrase.Fit(nil, 10), ""},
		{phrase.Fit(items, 0), "one and 3 more"},
		{phrase.Fit(items, 15), "one, two, three and 1 more"},
		{phrase.Fit(items, 100), "one, two, three and four"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
