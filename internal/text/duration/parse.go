// Package duration reads and writes lengths of time as people type them.
package duration

import (
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"
)

const (
	day  = 24 * time.Hour
	week = 7 * day

	maxLength = 100 // bytes; more than anything that Format writes
)

// refusal is an error whose text is whole sentences. None quotes the input, so
// each can be shown in Discord as it is.
type refusal string

func (r refusal) Error() string { return string(r) }

const (
	errMalformed refusal = "That is not a duration. Write a number and a unit, such as 10m, 1h 30m or 2 days."
	errBare      refusal = "A number without a unit is ambiguous. Add s, m, h, d or w, such as 10m for ten minutes or 1h 30m."
	errUnit      refusal = "That unit of time is unknown. Use seconds, minutes, hours, days or weeks, such as 10m or 2 days."
	errCalendar  refusal = "Months and years vary in length. Use days or weeks, such as 30d or 365d."
	errCapitalM  refusal = "A capital M is ambiguous: it could mean minutes or months. Write 1m for a minute, or 30d for a month."
	errEndless   refusal = "This cannot be endless. Give a length, such as 10m or 2h."
	errRepeated  refusal = "That duration uses a unit twice. Use each once, such as 1h 30m."
	errComma     refusal = "A comma inside a number is ambiguous. Write 1.5h for a fraction, or 1500s for a large number."
	errThousands refusal = "Three digits after a point are ambiguous. Write 1.5h for a fraction, or 1500s for a large number."
	errNegative  refusal = "A duration cannot be negative. Leave out the minus sign."
	errShort     refusal = "That duration is too short. The shortest is 1 second."
	errOverflow  refusal = "That duration is too long. The longest is 106751 days."
	errWordy     refusal = "That is too much text for a duration. Write something like 1h 30m."
)

type unit struct {
	size  time.Duration
	names []string // the first is the one that Format writes
}

// units run from large to small.
var units = []unit{
	{week, []string{"week", "weeks", "w", "wk", "wks"}},
	{day, []string{"day", "days", "d"}},
	{time.Hour, []string{"hour", "hours", "h", "hr", "hrs"}},
	{time.Minute, []string{"minute", "minutes", "m", "min", "mins"}},
	{time.Second, []string{"second", "seconds", "s", "sec", "secs"}},
}

var (
	// term is a number, its unit, and whatever joins them to the next term.
	term      = regexp.MustCompile(`^(\d*\.?\d+) ?(\pL*)\.?[ ,]*(?:(?:and|&|\+) ?)?`)
	calendar  = regexp.MustCompile(`^(mo|mon|mth|month|y|yr|year)s?$`)
	comma     = regexp.MustCompile(`\d,\d`)
	thousands = regexp.MustCompile(`^[1-9]\d{0,2}\.\d{3}$`)
	pointed   = regexp.MustCompile(`\pL\.\d`) // 1h.5m, or an abbreviation's full stop?

	// capitalM means months to many bots, but not where it is among clockMinutes: after
	// hours or before seconds, as in 1H30M.
	capitalM     = regexp.MustCompile(`\d ?M(\PL|$)`)
	clockMinutes = regexp.MustCompile(`(?i)h(ou)?r?s?\PL*\d ?m|m\PL*\d ?s`)
)

// Parse reads a duration such as "90s", "1h30m", "1.5h" or "2 Days, 3 hours and
// 5 min". The result is a whole number of seconds, at least one; a day is 24
// hours. An error's text is fit to show to the person who typed s.
func Parse(s string) (time.Duration, error) {
	if len(s) > maxLength {
		return 0, errWordy
	}
	s = normalise(s)
	ambiguous := capitalM.MatchString(clockMinutes.ReplaceAllString(s, "_"))
	s = strings.ToLower(s)
	switch {
	case Endless(s):
		return 0, errEndless
	case strings.HasPrefix(s, "-"), strings.HasPrefix(s, "−"):
		return 0, errNegative
	case comma.MatchString(s):
		return 0, errComma
	case s == "", pointed.MatchString(s):
		return 0, errMalformed
	}

	total, err := sum(s)
	if err != nil {
		return 0, err
	}
	if ambiguous {
		return 0, errCapitalM
	}
	nanos := new(big.Int).Quo(total.Num(), total.Denom())
	if !nanos.IsInt64() {
		return 0, errOverflow
	}
	d := time.Duration(nanos.Int64()).Truncate(time.Second)
	if d == 0 {
		return 0, errShort
	}
	return d, nil
}

// normalise gives digits, letters and spaces their ordinary forms.
func normalise(s string) string { return strings.Join(strings.Fields(norm.NFKC.String(s)), " ") }

// sum adds up the terms of s in nanoseconds, with no rounding or overflow.
func sum(s string) (*big.Rat, error) {
	total := new(big.Rat)
	var seen []time.Duration
	for s != "" {
		match := term.FindStringSubmatch(s)
		if match == nil {
			return nil, errMalformed
		}
		number, name := match[1], match[2]
		s = s[len(match[0]):]

		size, err := sizeOf(name)
		amount, ok := new(big.Rat).SetString(number)
		switch {
		case !ok:
			return nil, errMalformed
		case err != nil:
			return nil, err
		case thousands.MatchString(number):
			return nil, errThousands
		case slices.Contains(seen, size):
			return nil, errRepeated
		}
		seen = append(seen, size)
		total.Add(total, amount.Mul(amount, big.NewRat(int64(size), 1)))
	}
	return total, nil
}

func sizeOf(name string) (time.Duration, error) {
	for _, u := range units {
		if slices.Contains(u.names, name) {
			return u.size, nil
		}
	}
	switch {
	case name == "":
		return 0, errBare
	case calendar.MatchString(name):
		return 0, errCalendar
	default:
		return 0, errUnit
	}
}
