package phrase_test

import (
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/text/phrase"
)

func TestANameKeepsToItself(t *testing.T) {
	for name, want := range map[string]string{
		"Head  Mod (EU) #2":                 "Head  Mod (EU) #2",
		"Modérateur":                        "Modérateur",
		"管理者":                               "管理者",
		"❤️ 👩‍💻":                            "❤️ 👩‍💻",
		"מנהלים":                            "\u2068מנהלים\u2069",
		"می\u200cشود":                       "\u2068می\u200cشود\u2069",
		"\u2069מנהל\u2067":                  "\u2068מנהל\u2069",
		"\u202esdoM":                        "sdoM",
		"Mo\u200bds\u200f\u200d":            "Mods",
		"\u0301\u20e3Mods":                  "Mods",
		"Z" + strings.Repeat("\u0301", 90):  "Z\u0301\u0301\u0301\u0301",
		"two\u2028lines":                    "two lines",
		"\u3164\u2800 \u200b\u200d\ufe0f":   "(blank name)",
		strings.Repeat("א", 30):             "\u2068" + strings.Repeat("א", 19) + "…\u2069",
		strings.Repeat("x", 17) + "👩‍💻 too": strings.Repeat("x", 17) + "…",
	} {
		if got := phrase.Name(name, 20); got != want {
			t.Errorf("Name(%+q) = %+q, want %+q", name, got, want)
		}
	}
}

func TestCutClosesAnIsolate(t *testing.T) {
	if got, want := phrase.Cut("by "+phrase.Name("אבגדהוז", 20), 8), "by \u2068אב…\u2069"; got != want {
		t.Errorf("got %+q, want %+q", got, want)
	}
}

func TestNamesThatLookTheSame(t *testing.T) {
	for pair, want := range map[[2]string]bool{
		{"Mods", "M\u043eds"}:              true,
		{"Mods", "Mo\u200dds "}:            true,
		{"Head Mod", "Head \u00a0Mod"}:     true,
		{"Café", "Cafe\u0301"}:             true,
		{"\u3164", "\u200b"}:               true,
		{"Moderators one", "Moderators 2"}: true, // once cut
		{"Mods", "mods"}:                   false,
		{"Cafe", "Café"}:                   false,
		{"🔴 Team", "🔵 Team"}:               false,
	} {
		if got := phrase.Look(pair[0], 10) == phrase.Look(pair[1], 10); got != want {
			t.Errorf("%+q look the same: %t, want %t", pair, got, want)
		}
	}
}
