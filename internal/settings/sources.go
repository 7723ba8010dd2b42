package settings

import (
	"fmt"
	"strings"
)

// value is a setting as one source gives it.
type value struct {
	text  string
	place string // such as "from DATABASE_URL" or "config.yaml, line 3"
	err   error  // why it cannot be read, which matters only if it is used
	hint  string // a sentence to follow its refusal
}

func (v value) given() bool { return v.text != "" || v.err != nil }

// source is the environment or one file, by key.
type source map[string]value

// unquote removes the spaces and quotes that some ways of setting a variable leave around it.
func unquote(text string) string {
	text = strings.TrimSpace(text)
	if last := len(text) - 1; last > 0 && text[0] == text[last] && (text[0] == '"' || text[0] == '\'') {
		return strings.TrimSpace(text[1:last])
	}
	return text
}

// merge takes each setting from the first source that gives it. The two keys that
// give a token count as one setting.
func merge(sources ...source) source {
	merged := source{}
	for _, from := range sources {
		hasToken := merged.hasToken()
		for key, v := range from {
			if v.given() && !merged[key].given() && (!hasToken || key != keyToken && key != keyTokenFile) {
				merged[key] = v
			}
		}
	}
	return merged
}

func (from source) hasToken() bool { return from[keyToken].given() || from[keyTokenFile].given() }

// describe names a key and the place that set it.
func (from source) describe(key string) string { return fmt.Sprintf("%s (%s)", key, from[key].place) }

// refusal says where a wrong value was set, and what else may cure it.
func (from source) refusal(key string, err error) error {
	if key == keyDatabase && isFile(from[key].text) {
		err = fmt.Errorf("%w. A file of that very name exists: if it holds your data, rename it, "+
			"with any -wal and -shm file beside it, and give its new path", err)
	}
	return fmt.Errorf("%s: %w%s", from.describe(key), err, from[key].hint)
}
