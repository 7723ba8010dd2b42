package config

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
)

var (
	botPrefix = regexp.MustCompile(`(?i)^bot(\s+|$)`)

	// anyToken is loose, since Discord promises no format; usualToken is the
	// format in use, and serves to keep one out of an error.
	anyToken   = regexp.MustCompile(`^[\w.+/=-]+$`)
	usualToken = regexp.MustCompile(`[\w-]{20,}\.[\w-]{5,}\.[\w-]{20,}`)
)

func parseToken(text string) (Secret, error) {
	token := trimStray(botPrefix.ReplaceAllString(trimStray(text), ""))
	if !anyToken.MatchString(token) {
		return "", errors.New("this is not a bot token; give the token alone, on one line, " +
			"as copied from the Bot page at https://discord.com/developers/applications")
	}
	return Secret(token), nil
}

// trimStray removes what copying and pasting leaves around a token.
func trimStray(text string) string {
	return strings.TrimFunc(text, func(r rune) bool {
		return r == '`' || unicode.In(r, unicode.White_Space, unicode.Quotation_Mark, unicode.Cf)
	})
}

func readToken(path string) (Secret, error) {
	if usualToken.MatchString(path) {
		return "", errors.New("this is a token, not the path of a file; move it to " + keyToken)
	}
	text, err := readText(path)
	if err != nil {
		return "", err
	}
	token, err := parseToken(string(text))
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return token, nil
}
