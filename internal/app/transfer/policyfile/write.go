package policyfile

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// shortName is how many bytes of a name stand beside an ID. A longer name is
// cut there and listed in full once, so that thousands of rules fit in MaxSize.
const shortName = 48

// Write returns the file for a policy, with the names of roles and channels if
// server is not nil, and those of some members. The same rules and names always give
// the same bytes. Only thousands of long reasons, or a nearly full policy, take it past MaxSize.
func Write(p *permissions.Policy, server *guilds.Guild, members map[permissions.ID]string) ([]byte, error) {
	w := writer{guild: p.Guild(), server: cmp.Or(server, &guilds.Guild{}), members: members, fullNames: map[permissions.ID]string{}}
	lines, logChannel := map[string][]string{}, "none"
	for _, rule := range permissions.Rules[permissions.Rule](p) {
		switch r := rule.(type) {
		case permissions.Suspension, permissions.Subscription, permissions.Appeal:
		case permissions.LogChannel:
			logChannel = w.channel(r.Channel)
		default:
			section, fields := w.fields(rule)
			if fields == nil {
				return nil, fmt.Errorf("the export format has no place for a %T", rule)
			}
			fields = slices.DeleteFunc(fields, func(field string) bool { return field == "" })
			lines[section] = append(lines[section], "  - {"+strings.Join(fields, ", ")+"}\n")
		}
	}

	var b bytes.Buffer
	b.WriteString("# Importing this file replaces all of a server's rules.\n")
	fmt.Fprintf(&b, "format: %s\nversion: %d\nserver: %s\n", formatName, formatVersion, scalar(label(w.server.Name, w.guild)))
	for _, s := range sections() {
		fmt.Fprintf(&b, "\n# %s\n%s:\n%s", s.about, s.name, strings.Join(lines[s.name], ""))
	}
	fmt.Fprintf(&b, "\nlog_channel: %s\n", logChannel)
	if appeal, set := p.Rule(permissions.Appeal{}.Key()).(permissions.Appeal); set {
		fmt.Fprintf(&b, "appeal: %s\n", scalar(appeal.Text))
	}
	if len(w.fullNames) > 0 {
		b.WriteString("\n# The names that are cut short above.\nfull_names:\n")
		for _, id := range slices.Sorted(maps.Keys(w.fullNames)) {
			fmt.Fprintf(&b, "  - %s\n", scalar(label(w.fullNames[id], id)))
		}
	}
	b.WriteString("\n# Keep this line last. It shows that the file is whole.\nend: true\n")
	return b.Bytes(), nil
}

type writer struct {
	guild     permissions.ID
	server    *guilds.Guild
	members   map[permissions.ID]string
	fullNames map[permissions.ID]string
}

// fields returns a rule's section and its "key: value" pairs, of which those
// that do not apply are empty.
func (w *writer) fields(rule permissions.Rule) (section string, fields []string) {
	switch r := rule.(type) {
	case permissions.RankName:
		return "ranks", []string{number("rank", r.Rank), text("name", r.Name), text("description", r.Description)}
	case permissions.Assignment:
		return "assignments", []string{w.subject(r.Subject), number("rank", r.Rank), expiry(r.Expires)}
	case permissions.Requirement:
		return "requirements", []string{text("command", string(r.Pattern)), w.scope(r.Scope), number("rank", r.Rank)}
	case permissions.Override:
		below := ""
		if r.Below != 0 {
			below = number("below", r.Below)
		}
		return "overrides", []string{
			w.subject(r.Subject), text("effect", string(r.Effect)), text("command", string(r.Pattern)), w.scope(r.Scope),
			below, expiry(r.Expires), text("reason", r.Reason),
		}
	case permissions.ChannelRule:
		return "channels", []string{"channel: " + w.channel(r.Channel), number("read", r.Read), number("write", r.Write)}
	case permissions.Participant:
		return "participants", []string{"channel: " + w.channel(r.Channel), w.subject(r.Subject)}
	case permissions.Appointment:
		return "staff", []string{"channel: " + w.channel(r.Channel), w.subject(r.Key().Subject), text("as", r.As.String()), expiry(r.Expires)}
	case permissions.ChannelMode:
		mode := restricted
		if r.Secret {
			mode = secret
		}
		return "modes", []string{"channel: " + w.channel(r.Channel), text("mode", mode)}
	}
	return "", nil
}

func (w *writer) subject(s permissions.Subject) string {
	switch {
	case !s.Role:
		return "member: " + w.reference(w.members[s.ID], s.ID)
	case s.ID == w.guild:
		return text("role", everyone)
	}
	role, _ := w.server.Role(s.ID)
	return "role: " + w.reference(role.Name, s.ID)
}

// scope tells categories from channels, since the two often share a name.
func (w *writer) scope(id permissions.ID) string {
	if id == 0 {
		return ""
	}
	if channel, _ := w.server.Channel(id); channel.IsCategory() {
		return "category: " + w.channel(id)
	}
	return "channel: " + w.channel(id)
}

func (w *writer) channel(id permissions.ID) string {
	channel, _ := w.server.Channel(id)
	return w.reference(channel.Name, id)
}

func (w *writer) reference(name string, id permissions.ID) string {
	short := shorten(name)
	if short != name {
		w.fullNames[id] = name
	}
	return scalar(label(short, id))
}

func shorten(name string) string {
	if len(name) <= shortName {
		return name
	}
	return strings.ToValidUTF8(name[:shortName], "") + "…"
}

// label joins what parseReference takes apart.
func label(name string, id permissions.ID) string {
	if name == "" {
		return id.String()
	}
	return fmt.Sprintf("%s <%s>", name, id)
}

func number(key string, rank permissions.Rank) string { return fmt.Sprintf("%s: %d", key, rank) }

func text(key, value string) string {
	if value == "" {
		return ""
	}
	return key + ": " + scalar(value)
}

func expiry(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return text("expires", t.UTC().Format(time.RFC3339))
}

// scalar returns s as a YAML string on one line, bare where no parser could
// take it for anything else. Go's escapes are a subset of YAML's, and unlike
// the YAML encoder they leave emoji readable.
func scalar(s string) string {
	special := func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(" ._-<>'", r)
	}
	keywords := []string{"null", "true", "false", "yes", "no", "on", "off", "y", "n"}
	if strings.IndexFunc(s, unicode.IsLetter) != 0 || strings.HasSuffix(s, " ") ||
		strings.ContainsFunc(s, special) || slices.Contains(keywords, strings.ToLower(s)) {
		return strconv.Quote(s)
	}
	return s
}
