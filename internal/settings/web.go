package settings

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

func parseWebURL(text string) (string, error) {
	origin, err := parseOrigin(text)
	if err != nil {
		return "", errors.New("use only a scheme and a host, without a path, such as https://gate.example.org")
	}
	u, _ := url.Parse(origin)
	address, _ := netip.ParseAddr(u.Hostname())
	if u.Scheme != "https" && u.Hostname() != "localhost" && !address.IsLoopback() {
		return "", errors.New("it must be https, except on loopback, since sign-ins and keys pass through it; put a reverse proxy with TLS in front")
	}
	return origin, nil
}

func parseCheckToken(text string) (string, error) {
	const shortest = 16
	if len(text) < shortest || strings.ContainsFunc(text, func(r rune) bool { return r <= ' ' || r > '~' }) {
		return "", fmt.Errorf("use at least %d random ASCII characters without spaces, such as `openssl rand -hex 32` prints", shortest)
	}
	return text, nil
}

var externalName = regexp.MustCompile(`^[-_\p{L}\p{M}\p{N}]+(\.[-_\p{L}\p{M}\p{N}]+){0,3}$`)

func parseExternal(text string) (string, error) {
	name := strings.ToLower(text)
	if !isExternalName(name) {
		return "", errors.New("this is no command's name; write a module and a command with a dot between them, such as music.play")
	}
	module, _, _ := strings.Cut(name, ".")
	if slices.Contains([]string{"access", "channel", "config", "general", "moderation", "owner"}, module) {
		return "", fmt.Errorf("%s is a built-in module; put %s in one of its own, such as music", module, name)
	}
	return name, nil
}

// isExternalName counts by itself, since a regexp keeps a copy of all letters for each repeat.
func isExternalName(text string) bool {
	return utf8.RuneCountInString(text) <= 100 && externalName.MatchString(text)
}
