// Package placeholder recognises what a shell, a host or the reader of a manual
// was meant to replace in a setting, and did not.
package placeholder

import (
	"errors"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	template = `\$\{.*\}|\{\{.*\}\}|<%.*%>|\{%.*%\}|%\(\w+\)s`
	// marked is a name between the signs that build and deployment tools look for.
	marked = `__[A-Z][A-Z\d_]*__|@+[A-Z][A-Z\d_]+@+|\$\[\w+\]|\(\([\w.-]+\)\)|\[\[[\w .-]+\]\]`
	// unclosed is the start of a template whose end was lost.
	unclosed = `\$\{|\{\{|<%|<\?|^\$\(`
	// prompt is what an example has in place of a value.
	prompt = `(?i:(?:your|insert|enter|paste|replace)[-_ ][\w -]*|[\w -]+[-_ ]here|(?:change|replace)[-_ ]?(?:me|this)` +
		`|todo|tbd|fixme|placeholder|x{3,}|\.{3}|…|\*{3,})`
	// lookup is a program's way to read a variable.
	lookup = `(?i:process\.env\.\w+|(?:os\.)?(?:get)?env(?:iron)?(?:\.\w+)?[(\[].*[)\]])`
	// bracketed is {name}, <name> and [YOUR-NAME], but not an IPv6 address.
	bracketed = `\{\pL[\pL\d_ .-]*\}|<[\pL.…][^<>]*>|\[(?:[A-Z][A-Z_ -]+|(?i:your|pass|user|host)[\w -]*)\]`
	shell     = `\$(?:env:)?[A-Za-z_]\w*|\$\([^()]+\)`
	windows   = `%[A-Za-z_]\w+%`
)

var (
	anywhere = regexp.MustCompile(template + `|` + marked + `|` + unclosed + `|` + bracketed + `|(?:^|[^\pL\d$])(?:` + shell + `)`)
	percents = regexp.MustCompile(`(?:^|[^\pL\d])` + windows)
	certain  = regexp.MustCompile(template + `|^(?:` + bracketed + `|` + shell + `|` + windows +
		`|(?i:` + marked + `)|` + prompt + `|` + lookup + `|(?:` + unclosed + `).*)$`)

	// A password may hold any sign, so it counts only if it is nothing but a placeholder.
	// Even "$WORD" may be a real one, unless the word is a usual name for a password.
	wholePassword = regexp.MustCompile(`^(?:` + template + `|` + marked + `|` + bracketed + `|\$\([A-Z_]+\)` +
		`|\$(?:[A-Z][A-Z\d_]*_|PG|DB)?(?:PASSWORD|PASSWD|PASS|PWD|PW))$`)
	passwords = regexp.MustCompile(`://[^:/@]*:(.*)@|[?&](?:ssl)?password=([^&]*)`)
)

// ErrFound names the cause and the cure. It quotes nothing, as a secret may be near.
var ErrFound = errors.New("this holds a placeholder, such as ${NAME} or <name>, that nothing has filled in; " +
	"rankgate expands nothing, so put the real value in its place")

// In reports whether a setting's text holds a placeholder.
func In(text string) bool {
	if strings.Contains(text, "://") {
		return inURL(text)
	}
	if certain.MatchString(text) {
		return true
	}
	// Files and folders that exist may have any name.
	if exists(text) {
		return false
	}
	if exists(filepath.Dir(text)) {
		text = filepath.Base(text)
	}
	return anywhere.MatchString(text) || percents.MatchString(text)
}

func inURL(text string) bool {
	if _, err := url.PathUnescape(text); err != nil && percents.MatchString(text) {
		return true // and is no percent-encoding, as %C3%A9 is
	}
	for _, match := range passwords.FindAllStringSubmatch(text, -1) {
		if wholePassword.MatchString(match[1] + match[2]) {
			return true
		}
	}
	address, options, _ := strings.Cut(passwords.ReplaceAllStringFunc(text, withoutPassword), "?")
	// PostgreSQL itself expands $user in a search path.
	return anywhere.MatchString(address) || anywhere.MatchString(strings.ReplaceAll(options, "$user", ""))
}

// withoutPassword shortens a match of passwords to what comes before the password.
func withoutPassword(match string) string {
	if credentials, ok := strings.CutPrefix(match, "://"); ok {
		user, _, _ := strings.Cut(credentials, ":")
		return "://" + user + "@"
	}
	return match[:1]
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
