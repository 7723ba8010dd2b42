package settings

import (
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// No parser in this file quotes its text or wraps an error that does: a secret
// may have been pasted under any key.

// listOf parses items between commas or spaces, and drops repeats.
func listOf[T comparable](parse func(string) (T, error)) func(string) ([]T, error) {
	return func(text string) ([]T, error) {
		var list []T
		for i, item := range strings.FieldsFunc(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
			value, err := parse(item)
			if err != nil {
				return nil, fmt.Errorf("item %d: %w", i+1, err)
			}
			if !slices.Contains(list, value) {
				list = append(list, value)
			}
		}
		return list, nil
	}
}

func parseID(text string) (snowflake.ID, error) {
	id, err := snowflake.Parse(text)
	if err != nil {
		return 0, errors.New("this is not a Discord ID, which is all digits; " +
			"turn on Developer Mode in Discord, right-click the user or server and copy its ID")
	}
	return id, nil
}

func parseNatural(text string) (int, error) {
	n, err := strconv.ParseUint(text, 10, 16)
	if err != nil {
		return 0, errors.New("use a whole number from 0 to 65535")
	}
	return int(n), nil
}

func parseBool(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, errors.New("use true or false")
}

func parseLevel(text string) (slog.Level, error) {
	switch strings.ToLower(text) {
	case "debug":
		return slog.LevelDebug, nil
	case "info":
		return slog.LevelInfo, nil
	case "warn", "warning":
		return slog.LevelWarn, nil
	case "error":
		return slog.LevelError, nil
	}
	return 0, errors.New("use debug, info, warn or error")
}

func parseFormat(text string) (string, error) {
	format := strings.ToLower(text)
	if format != "text" && format != "json" {
		return "", errors.New("use text or json")
	}
	return format, nil
}

func parseOrigin(text string) (string, error) {
	origin := strings.ToLower(strings.TrimRight(text, "/"))
	u, err := url.Parse(origin)
	if err != nil || (u.Scheme != "http" && u.Scheme != "https") || u.Hostname() == "" || origin != u.Scheme+"://"+u.Host {
		return "", errors.New("use only a scheme and a host, without /api or a password, " +
			"such as https://discord.com or http://127.0.0.1:8080")
	}
	return origin, nil
}

func parseListen(text string) (string, error) {
	if strings.EqualFold(text, "off") {
		return "", nil
	}
	host, port, err := net.SplitHostPort(text)
	if err == nil {
		_, err = parseNatural(port)
	}
	if err != nil || strings.ContainsAny(host, " /@") {
		return "", errors.New("use host:port, such as 127.0.0.1:8080 for this machine alone or :8080 for every address, or off")
	}
	return text, nil
}
