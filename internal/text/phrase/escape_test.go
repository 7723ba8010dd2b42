package phrase_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/text/phrase"
)

var (
	links = []string{
		"https://cdn.example.org/1/IMG_1.png?hm=3&", "HTTPS://EXAMPLE.ORG/A_B_C", "http://example.org/_a_/b_",
		"https://example.org/wiki/Go_(game)", "https://example.org/~ann/*/a|b||c~~d", "https://example.org/?a[]=1&b[c]=2",
		"https://example.org/it's", "https://例え.example/パス_1", "https://example.org/?next=https://example.com/a_b",
		"https://😀.example/a_b", "https://[::1]/a_b", "https://[2001:db8::1]:8080/a_b", "https://_dmarc.example.org/a_b", "https://example.org/👩\u200d💻_a",
	}
	picks = []string{
		"<#12>", "<@12>", "<@!12>", "<@&12>", "<:big_grin_:12>", "<a:wave:12>", "<t:1700000000>", "<t:-5:R>",
		"</cases view:12>", "</a_b_c:12>", "<id:guide>",
	}
	writers = map[string]func(string) string{
		"Escape": phrase.Escape,
		"Quote":  func(text string) string { return phrase.Quote(text, 1<<20) },
		"Note":   func(text string) string { return phrase.Note(text, 1<<20) },
	}
)

func TestALinkArrivesWholeWhereverItStands(t *testing.T) {
	for _, link := range append([]string{"https://example.org/می\u200cخواهم_x"}, links...) {
		for _, place := range []string{
			"%s", "see %s now", "see %s.", "%s, and", "proof:%s", "(%s)", "(see %s).", "(%s)x", "[%s]", "{%s}", `"%s"`, `"%s",x`, "'%s'",
			"“%s”", "«%s»", "「%s」を", "<%s>", "**%s**", "||%s||", "`%s`", "[click](%s)", "%s<@1>", "%s\nnext", "ראו %s", "%s…",
		} {
			typed := fmt.Sprintf(place, link)
			if got := read(phrase.Reason(typed)); !slices.Equal(got.links, []string{link}) || got.marks != "" {
				t.Errorf("Reason(%q) reads as %+v", typed, got)
			}
			for name, write := range writers {
				if got := read("(“**" + write(typed) + "**”)"); !slices.Equal(got.links, []string{link}) || got.marks != "****" {
					t.Errorf("%s(%q) reads as %+v", name, typed, got)
				}
			}
		}
	}
}

func TestAMaskedLinkShowsWhereItLeads(t *testing.T) {
	const typed = "[https://bank.example](https://thief.example)"
	got := read(phrase.Reason(typed))
	if got.shown != typed || got.marks != "" || !slices.Equal(got.links, []string{"https://bank.example", "https://thief.example"}) {
		t.Errorf("it reads as %+v", got)
	}
}

func TestALinkNeitherPingsNorEndsBoldText(t *testing.T) {
	if got, want := phrase.Escape("https://example.org/@everyone/a**b"), "<https://example.org/%40everyone/a%2A%2Ab>"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPicksShowInNotesButNotInNames(t *testing.T) {
	for _, pick := range picks {
		for _, typed := range []string{pick, "*in*" + pick + "_", `\` + pick, "<" + pick + ">", "https://." + pick} {
			if got := read(phrase.Note(typed, 100)); !slices.Equal(got.picks, []string{pick}) || got.marks != "" {
				t.Errorf("Note(%q) reads as %+v", typed, got)
			}
			if got := read(phrase.Quote(typed, 100)); got.picks != nil || got.marks != "" {
				t.Errorf("Quote(%q) reads as %+v", typed, got)
			}
		}
	}
}

func TestPicksHavePlainWords(t *testing.T) {
	got := phrase.ReplacePicks("<#1> <@!2> <@&3> <a:wave:4> <t:0:R> </cases view:5> <b>", phrase.Pick.Plain)
	if want := "channel 1 member 2 role 3 :wave: 1970-01-01 00:00 UTC /cases view <b>"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestAPickInWordsStaysOutOfALink(t *testing.T) {
	if got, want := phrase.ReplacePicks("https://example.org/a<@1>", phrase.Pick.Plain), "https://example.org/a member 1"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASummaryNamesTheHostOfALinkThatDoesNotFit(t *testing.T) {
	path := strings.Repeat("/a_b", 20)
	for typed, want := range map[string]string{
		"https://example.org/a_b spam":               "https://example.org/a_b spam",
		"https://example.org" + path + " spam":       "(link to example.org) spam",
		"<https://my_cdn.example:8080" + path + ">":  `(link to my\_cdn.example)`,
		"https://bank.example@thief.example" + path:  "(link to thief.example)",
		"https://a.example https://b.example" + path: "https://a.example (link to b.example)",
		"https://example.org/%zz" + path:             "(link)",
	} {
		if got := phrase.Summary(typed, 50); got != want {
			t.Errorf("Summary(%q) = %q, want %q", typed, got, want)
		}
	}
}

func TestCuttingKeepsAThingWholeOrLeavesItOut(t *testing.T) {
	for _, thing := range slices.Concat(links, picks, []string{"👩🏽‍👩‍👧", "🇳🇿", "1️⃣", "e\u0301"}) {
		typed := "a_b " + thing + ", then more words"
		for limit := 1; limit <= phrase.Length(typed)+4; limit++ {
			for _, cut := range []string{phrase.Note(typed, limit), phrase.Cut(phrase.Reason(typed), limit)} {
				got := read(cut)
				_, rest, _ := strings.Cut(strings.TrimSuffix(got.shown, "…"), " ")
				whole := slices.Concat(got.links, got.picks)
				if got.marks != "" || rest != "" && !strings.HasPrefix(rest, thing) || len(whole) > 0 && whole[0] != thing {
					t.Errorf("%q cut to %d is %q", typed, limit, cut)
				}
			}
		}
	}
}

func FuzzEscape(f *testing.F) {
	for _, seed := range slices.Concat(links, picks, []string{
		"", "# *a* [b](https://c.example/**) @everyone", `https://.\<@1>`, "\u202eמנהל\u2069 \u2067 1", "a\u0301\u0301\u0301\u0301\u0301", "\xff<https://a>",
	}) {
		f.Add(seed, uint8(12))
	}
	f.Fuzz(func(t *testing.T, typed string, size uint8) { checkWriting(t, typed, 1+int(size)) })
}

// The fuzzer seldom builds a link or a pick by itself.
func TestAnyMixOfLinksPicksAndMarks(t *testing.T) {
	pieces := slices.Concat(links, picks, strings.Split("https://,http://a,steam://,\u2067,\u2069,\u202e,\u0301,\u200d,א,“,”,\",',:,…", ","))
	r := rand.New(rand.NewPCG(7, 8))
	for range 3000 {
		var typed string
		for range 1 + r.IntN(5) {
			typed += pieces[r.IntN(len(pieces))]
			if r.IntN(2) == 0 {
				typed += scramble(r, 2)
			}
		}
		checkWriting(t, typed, 1+r.IntN(100))
	}
}

// same drops what is invisible, and undoes what keeps its meaning.
var same = strings.NewReplacer("\u200b", "", "\u2068", "", "\u2069", "", " ", "", "%40", "@", "%2A", "*")

func checkWriting(t *testing.T, typed string, limit int) {
	t.Helper()
	escaped := phrase.Escape(typed)
	if got := read(escaped); same.Replace(got.shown) != same.Replace(phrase.Tidy(typed)) || got.picks != nil {
		t.Errorf("Escape(%q) = %q, which reads as %+v", typed, escaped, got)
	}
	for _, written := range []string{escaped, phrase.Quote(typed, limit), phrase.Note(typed, limit)} {
		got := read("“**" + written + "**” *")
		if got.marks != "*****" || !strings.HasSuffix(got.shown, "**” *") || openIsolates(written) != 0 || !utf8.ValidString(written) {
			t.Errorf("%q is written %q, which disturbs the text beside it: %+v", typed, written, got)
		}
	}
	if strings.Contains(escaped, "@everyone") || strings.Contains(escaped, "@here") {
		t.Errorf("Escape(%q) = %q, which pings", typed, escaped)
	}
	reason := phrase.Reason(typed)
	cut := phrase.Cut(reason, limit)
	if read(reason).marks != "" || read(cut).marks != "" || openIsolates(cut) != 0 || phrase.Length(cut) > limit {
		t.Errorf("Reason(%q) = %q, and cut to %d it is %q", typed, reason, limit, cut)
	}
	for _, link := range read(cut).links {
		if !slices.Contains(read(reason).links, link) {
			t.Errorf("cutting %q to %d makes the link %q", reason, limit, link)
		}
	}
}
