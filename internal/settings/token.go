package settings

import (
	"errors"
	"fmt"
	"regexp"

	"github.com/rankgate/rankgate/internal/text/bottoken"
	"github.com/rankgate/rankgate/internal/text/dburl"
)

// anyToken is loose, since Discord promises no format.
var anyToken = regexp.MustCompile(`^[\w.+/=-]+$`)

func parseToken(text string) (string, error) {
	token := bottoken.Trim(text)
	if !anyToken.MatchString(token) {
		return "", errors.New("this is not a bot token; give the token alone, on one line, " +
			"as copied from the Bot page at https://discord.com/developers/applications")
	}
	return token, nil
}

func readToken(path string) (string, error) {
	if bottoken.In(path) {
		return "", errors.New("this is a token, not the path of a file; move it to " + keyToken)
	}
	if dburl.MayHoldPassword(path) && !isFile(path) {
		return "", errors.New("this is the address of a server, not the path of a file; name the file that holds the token")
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
