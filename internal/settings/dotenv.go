package settings

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/text/textfile"
)

const dotenvPath = ".env"

var (
	// dotenvName allows for the ways in which shells start an assignment.
	dotenvName = regexp.MustCompile(`^(?i:export\s+|set\s+|\$env:)?([\w.-]+)\s*([=:]?)`)
	// quoted is a value in quotes, and then nothing but a comment.
	quoted = regexp.MustCompile("^(?:\"(.*?)\"|'(.*?)'|`(.*?)`|[“„](.*?)[”“]|‘(.*?)’)\\s*;?\\s*(?:#.*)?$")
	// multiLine is a quoted value that may go on over several lines, such as a private key.
	multiLine = regexp.MustCompile(`^(?:"(?:[^"\\]|\\(?s:.))*"|'[^']*')[ \t]*(?:#.*)?(?:\n|$)`)
	// comment may be the whole value, unless that is the placeholder #{NAME}.
	comment = regexp.MustCompile(`\s#.*|^#(?:[^{].*)?$`)

	// pasted are the invisible signs that come with text from a web page, or with files that were joined.
	pasted = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\uFEFF", "")
)

// readDotenv reads our settings from a .env file, which other programs may share.
// It is not left to gotenv, which expands variables, quotes lines in its errors, and
// stops at a line that is not even ours.
func readDotenv(all settings) (found source, warnings []string, err error) {
	rest, err := readDotenvText()
	if err != nil {
		return nil, nil, err
	}
	variables := map[string]value{}
	for number := 1; rest != ""; number++ {
		var line string
		line, rest, _ = strings.Cut(rest, "\n")
		line = strings.TrimSpace(line)
		match := dotenvName.FindStringSubmatch(line)
		if match == nil {
			continue
		}
		name, text := strings.ToUpper(match[1]), line[len(match[0]):]
		place := fmt.Sprintf("%s, line %d", dotenvPath, number)
		switch {
		case all.hasVariable(name):
			v := value{place: place}
			v.text, v.err = dotenvValue(match[2], text)
			variables[name] = v // the last one counts, as in a shell
			continue
		case strings.HasPrefix(name, envPrefix) && !foreign.MatchString(name+"="+text):
			warnings = append(warnings, fmt.Sprintf("%s names no setting, and is ignored; the nearest is %s", place, all.nearestVariable(name)))
		}
		for range extraLines(strings.TrimSpace(text), rest) {
			_, rest, _ = strings.Cut(rest, "\n")
			number++
		}
	}
	return all.fromVariables(func(name string) value { return variables[name] }), warnings, nil
}

// readDotenvText lets a legacy code page pass, since it may be only in the lines of others.
func readDotenvText() (string, error) {
	data, err := readBytes(dotenvPath)
	if err != nil {
		return "", err
	}
	text, err := textfile.Decode(data)
	if err != nil {
		if bytes.IndexByte(data, 0) >= 0 {
			return "", fmt.Errorf("%s: %w", dotenvPath, err)
		}
		text = []byte(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)))
	}
	return pasted.Replace(string(text)), nil
}

// dotenvValue takes the quotes or the comment off a value. It expands and unescapes nothing.
func dotenvValue(separator, text string) (string, error) {
	bare := strings.TrimSpace(comment.ReplaceAllString(text, ""))
	if match := quoted.FindStringSubmatch(strings.TrimSpace(text)); match != nil {
		bare = strings.TrimSpace(strings.Join(match[1:], ""))
	} else if strings.HasPrefix(bare, `"`) || strings.HasPrefix(bare, "'") {
		return "", errors.New("close the quote on the same line, and put nothing but a # comment after it")
	}
	switch {
	case separator == "" && bare != "":
		return "", errors.New("write the line as NAME=value")
	case !utf8.ValidString(bare):
		return "", errors.New("this is not UTF-8 or UTF-16 text; save the file as plain text in UTF-8")
	}
	return bare, nil
}

// extraLines counts the lines of rest that belong to a value which starts with text.
func extraLines(text, rest string) int {
	if !strings.HasPrefix(text, `"`) && !strings.HasPrefix(text, "'") {
		return 0
	}
	return strings.Count(strings.TrimSuffix(multiLine.FindString(text+"\n"+rest), "\n"), "\n")
}
