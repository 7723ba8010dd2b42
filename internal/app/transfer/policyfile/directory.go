package policyfile

import (
	"regexp"
	"strings"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// kind is what a reference stands for, in the words of a message.
type kind string

const (
	role     kind = "role"
	channel  kind = "channel"
	category kind = "category"
)

// A reference is a name, an ID, or both.
type reference struct {
	name string
	id   permissions.ID
}

var labelled = regexp.MustCompile(`(?s)^(.*)<(?:@[&!]?|#)?(\d+)>$`)

// parseReference reads "Name <123>", "123", "Name", or a mention as Discord writes it.
func parseReference(text string) reference {
	text = strings.TrimSpace(text)
	if parts := labelled.FindStringSubmatch(text); parts != nil && snowflake.From(parts[2]) != 0 {
		return reference{strings.TrimSpace(parts[1]), snowflake.From(parts[2])}
	}
	if id := snowflake.From(text); id != 0 {
		return reference{id: id}
	}
	return reference{name: text}
}

// An item is a role, channel or category of the target server.
type item struct {
	reference
	kind kind
}

// A use is a reference on a line of the file, and the ID it came to.
type use struct {
	line    int
	written reference
	id      permissions.ID
}

// A directory finds in the target server what a file refers to.
type directory struct {
	guild, origin permissions.ID
	known         bool // whether Discord could be asked
	partial       bool // whether it may have left channels out
	byID          map[permissions.ID]item
	byName        map[string][]item // by folded name, without @everyone
	names         map[kind][]string
	fullNames     map[permissions.ID]string

	report *report
	noted  map[use]bool           // without their lines
	claims map[permissions.ID]use // the first use, with a written ID, of each ID here
}

func newDirectory(t Target, origin permissions.ID, fullNames map[permissions.ID]string, r *report) *directory {
	guild := t.Policy.Guild()
	d := &directory{
		guild: guild, origin: origin, known: t.Server != nil, partial: t.Partial, fullNames: fullNames, report: r,
		byID:   map[permissions.ID]item{guild: {reference{everyone, guild}, role}},
		byName: map[string][]item{}, names: map[kind][]string{role: {everyone}},
		noted: map[use]bool{}, claims: map[permissions.ID]use{},
	}
	if origin != 0 && origin != guild {
		r.note("The file is from another server (%s).", origin)
	}
	if t.Server == nil {
		r.note("Discord was not asked, so the IDs of roles and channels are unchecked.")
		return d
	}
	for _, r := range t.Server.Roles {
		if r.ID != guild {
			d.add(r.ID, r.Name, role)
		}
	}
	for _, c := range t.Server.Channels {
		if c.Hidden {
			c.Name = "" // Discord sends a placeholder
		}
		if c.IsCategory() {
			d.add(c.ID, c.Name, category)
		} else {
			d.add(c.ID, c.Name, channel)
		}
	}
	return d
}

func (d *directory) add(id permissions.ID, name string, k kind) {
	it := item{reference{strings.TrimSpace(name), id}, k}
	if id != d.guild { // an old server's first channel shares the ID of @everyone
		d.byID[id] = it
	}
	if it.name != "" {
		d.byName[phrase.Fold(name)] = append(d.byName[phrase.Fold(name)], it)
		d.names[k] = append(d.names[k], name)
	}
}

// reference parses text, and spells out what the file abbreviates. An ordinary
// role can be named @everyone too, but is then written with its own ID.
func (d *directory) reference(text string, k kind) reference {
	ref := parseReference(text)
	if k == role && (ref.id == 0 && phrase.Fold(ref.name) == everyone || ref.id != 0 && ref.id == d.origin) {
		return reference{id: d.guild}
	}
	if full, ok := d.fullNames[ref.id]; ok && ref.id != 0 && strings.HasSuffix(ref.name, "…") {
		ref.name = full
	}
	return ref
}

// find goes by ID if this server has it, and otherwise by name.
func (d *directory) find(ref reference, k kind) (permissions.ID, error) {
	found, exists := d.byID[ref.id]
	switch {
	case exists && ((found.kind == role) == (k == role) || ref.id == d.guild):
		return ref.id, nil
	case exists:
		return 0, refuse("%s is the ID of a %s, not of a %s.", ref.id, found.kind, k)
	case !d.known && ref.id != 0 && d.origin == d.guild:
		return ref.id, nil
	case !d.known && ref.id != 0:
		return 0, refuse("The file is not marked as this server's, so the %s %.70q has to be matched, and Discord cannot be asked. "+
			"If the IDs are this server's, add a line \"server:\" with its ID. Otherwise use /config import.",
			k, label(ref.name, ref.id))
	case !d.known:
		return 0, refuse("The %s %.40q cannot be found by name, since Discord cannot be asked. Give its ID, or use /config import.", k, ref.name)
	case k != role && ref.id != 0 && d.origin == d.guild:
		return d.unlisted(ref, k)
	case ref.name == "":
		return 0, refuse(`This server has no %s with the ID %s. Give a name or another ID, or remove the entry.%s`, k, ref.id, d.unseen(k))
	}
	switch matches := d.named(ref.name, k); {
	case len(matches) == 1:
		return matches[0], nil
	case len(matches) > 1:
		return 0, refuse("More than one %s is named %.40q in this server. Give the ID of the one you mean.", k, ref.name)
	case k == channel && len(d.named(ref.name, category)) > 0:
		return 0, refuse("This server has no channel named %.40q, only a category.", ref.name)
	default:
		return 0, refuse("This server has no %s named %.40q.%s%s", k, ref.name, hint(ref.name, d.names[k]), d.unseen(k))
	}
}

// unlisted decides on a channel or category that was this server's when the
// file was written. A namesake may be its successor or another one altogether,
// and only the importer knows which.
func (d *directory) unlisted(ref reference, k kind) (permissions.ID, error) {
	namesake := len(d.named(ref.name, k)) > 0
	switch {
	case namesake && d.partial:
		return 0, refuse("The %s %s was deleted, or the bot may not be able to see it, and another is named %.40q. "+
			"Keep only the ID to mean the first, or only the name to mean the other.", k, ref.id, ref.name)
	case namesake:
		return 0, refuse("This server no longer has the %s %s. To mean the one that is named %.40q now, delete the <ID>.", k, ref.id, ref.name)
	case !d.partial:
		return 0, refuse("This server no longer has the %s %.70q. Give another, or remove the entry.", k, label(ref.name, ref.id))
	}
	if once := (use{id: ref.id}); !d.noted[once] {
		d.noted[once] = true
		d.report.note("The %s %.130q was deleted, or the bot may not be able to see it. Its rules are kept, until the running bot finds it gone.",
			k, label(ref.name, ref.id))
	}
	return ref.id, nil
}

// unseen returns a sentence, with a space before it, if something that was not
// found could still exist.
func (d *directory) unseen(k kind) string {
	if k == role || !d.partial {
		return ""
	}
	return " The bot may not be able to see it."
}

// named returns the closest matches there are: exact ones, else those in another
// case, else those without the @ or # that people type before a name.
func (d *directory) named(name string, k kind) []permissions.ID {
	var exact, loose []permissions.ID
	for _, it := range d.byName[phrase.Fold(name)] {
		if it.kind != k {
			continue
		}
		loose = append(loose, it.id)
		if it.name == name {
			exact = append(exact, it.id)
		}
	}
	switch bare := strings.TrimLeft(name, "@#"); {
	case len(exact) > 0:
		return exact
	case len(loose) > 0, bare == name:
		return loose
	default:
		return d.named(bare, k)
	}
}

// record notes a use that the importer might not expect. It refuses to make one
// role or channel out of two, which would pool their rules.
func (d *directory) record(u use) {
	here, exists := d.byID[u.id]
	once := use{written: u.written, id: u.id}
	if !exists || u.id == d.guild || d.noted[once] {
		return
	}
	d.noted[once] = true

	switch name := u.written.name; {
	case u.written.id != u.id:
		d.report.note("The %s %.100q was matched by name to %s.", here.kind, name, u.id)
	case name != "" && here.name != "" && phrase.Fold(name) != phrase.Fold(here.name):
		d.report.note("Line %d calls the %s %s %.100q, but its name is %q. The ID decides.", u.line, here.kind, u.id, name, here.name)
	}
	if u.written.id == 0 {
		return
	}
	if first, claimed := d.claims[u.id]; !claimed {
		d.claims[u.id] = u
	} else if first.written.id != u.written.id {
		d.report.fail(u.line, "This and line %d have different IDs, but both match the %s %.40q. Give each the ID it has in this server.",
			first.line, here.kind, here.name)
	}
}
