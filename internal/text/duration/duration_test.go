package duration

import (
	"errors"
	"math"
	"strings"
	"testing"
	"time"
)

var accepted = map[string]time.Duration{
	"90s":                        90 * time.Second,
	"10m":                        10 * time.Minute,
	"1H30M":                      90 * time.Minute,
	"1M 30S":                     90 * time.Second,
	"1 Min":                      time.Minute,
	"010m":                       10 * time.Minute,
	"1h30m":                      90 * time.Minute,
	"1h 30m":                     90 * time.Minute,
	"30m 1h":                     90 * time.Minute,
	"1.5h":                       90 * time.Minute,
	"1 hr. 30 min.":              90 * time.Minute,
	".5h":                        30 * time.Minute,
	"0.125h":                     450 * time.Second,
	"4.35h":                      261 * time.Minute,
	"1.9s":                       time.Second,
	"2 Days":                     2 * day,
	"1w":                         week,
	"5m0s":                       5 * time.Minute,
	" \t5\u00a0 MINS\n":          5 * time.Minute,
	"１０ｍ":                        10 * time.Minute,
	"1 day, 2 hours, and 3 secs": 26*time.Hour + 3*time.Second,
	"1d,2h & 3m":                 26*time.Hour + 3*time.Minute,
	"106751d":                    106751 * day,
}

var refused = map[string]refusal{
	"":                          errMalformed,
	"soon":                      errMalformed,
	"h":                         errMalformed,
	"1h -30m":                   errMalformed,
	"1h.5m":                     errMalformed,
	"1h **@everyone**":          errMalformed,
	"10":                        errBare,
	"1h30":                      errBare,
	"1:30":                      errBare,
	"1 000s":                    errBare,
	"5 parsecs":                 errUnit,
	"500ms":                     errUnit,
	"1e3s":                      errUnit,
	"1M":                        errCapitalM,
	"010M":                      errCapitalM,
	"6 M.":                      errCapitalM,
	"１Ｍ":                        errCapitalM,
	"1.5M":                      errCapitalM,
	"1M2d":                      errCapitalM,
	"1M 2h":                     errCapitalM,
	"2w 1M":                     errCapitalM,
	"1M 30m":                    errRepeated,
	"1Y2M":                      errCalendar,
	"permanent":                 errEndless,
	" For  Ever! ":              errEndless,
	"NONE":                      errEndless,
	"never-ending":              errEndless,
	"♾️":                        errEndless,
	"permanent ban":             errEndless,
	"Perm-ban":                  errEndless,
	"permenant":                 errEndless, //nolint:misspell // as people type it
	"permanantly":               errEndless, //nolint:misspell // as people type it
	"never ban":                 errMalformed,
	"permit":                    errMalformed,
	"not forever":               errMalformed,
	"1 Month":                   errCalendar,
	"2y":                        errCalendar,
	"1m 30m":                    errRepeated,
	"1,5h":                      errComma,
	"1.500s":                    errThousands,
	"-5m":                       errNegative,
	"0s":                        errShort,
	"0.5s":                      errShort,
	"106752d":                   errOverflow,
	"15000w 15000d":             errOverflow,
	"99999999999999999999999s":  errOverflow,
	strings.Repeat("1s ", 1000): errWordy,
}

func TestParseAccepts(t *testing.T) {
	for text, want := range accepted {
		if got, err := Parse(text); got != want || err != nil {
			t.Errorf("Parse(%q) = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range refused {
		if got, err := Parse(text); got != 0 || !errors.Is(err, want) {
			t.Errorf("Parse(%.40q) = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestFormat(t *testing.T) {
	for d, want := range map[time.Duration]string{
		-time.Hour:              "0 seconds",
		0:                       "0 seconds",
		1500 * time.Millisecond: "1 second",
		90 * time.Minute:        "1 hour 30 minutes",
		day + 2*time.Second:     "1 day 2 seconds",
		4 * week:                "28 days",
		math.MaxInt64:           "106751 days 23 hours 47 minutes 16 seconds",
	} {
		if got := Format(d); got != want {
			t.Errorf("Format(%v) = %q, want %q", d, got, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	for text := range accepted {
		f.Add(text)
	}
	for text := range refused {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		d, err := Parse(text)
		if err != nil {
			if message := err.Error(); strings.ContainsAny(message, "*_`~|@<>[") || !strings.HasSuffix(message, ".") {
				t.Fatalf("Parse(%q) failed with %q, want plain sentences", text, message)
			}
			return
		}
		if again, err := Parse(Format(d)); d < time.Second || again != d {
			t.Fatalf("Parse(%q) = %v, written as %q, read back as %v, %v", text, d, Format(d), again, err)
		}
	})
}
