package wording

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

var staffLevels = map[permissions.StaffLevel]string{
	permissions.StaffOwner: "an owner of ", permissions.StaffHelper: "a helper in ", permissions.StaffParticipant: "a participant in ",
}

// Rule states a rule as a clause, such as "/kick needs rank 3 (Moderator)".
func (n Names) Rule(rule permissions.Rule) string {
	topic, says := n.split(rule)
	return topic + " " + says
}

// split words what a rule is about apart from what it says of that, so that a
// change can state the first once.
func (n Names) split(rule permissions.Rule) (topic, says string) {
	until := n.until(rule)
	switch r := rule.(type) {
	case permissions.RankName:
		return fmt.Sprintf("rank %d is", r.Rank), "named " + n.text(r.Name, limits.Name) + n.note(r.Description)
	case permissions.Assignment:
		return n.Subject(r.Subject) + " has", n.Rank(r.Rank) + until
	case permissions.Requirement:
		return n.Pattern(r.Pattern) + n.In(r.Scope) + " needs", n.Rank(r.Rank)
	case permissions.Override:
		says = "allowed "
		if r.Effect == permissions.Deny {
			says = "denied "
		}
		says += n.Pattern(r.Pattern) + n.In(r.Scope) + until
		if r.Below != 0 {
			says += fmt.Sprintf(", for members below rank %d", r.Below)
		}
		return n.Subject(r.Subject) + " is", says + n.note(r.Reason)
	case permissions.Suspension:
		return n.Subject(r.Key().Subject) + " is", fmt.Sprintf("suspended%s%s (case %d)", n.In(r.Channel), until, r.Case)
	case permissions.ChannelRule:
		return n.Channel(r.Channel) + " is", n.channelRule(r)
	case permissions.Participant:
		return n.Subject(r.Subject) + " is", "a participant" + n.In(r.Channel)
	case permissions.Appointment:
		return n.Subject(r.Key().Subject) + " is", staffLevels[r.As] + n.Channel(r.Channel) + until
	case permissions.ChannelMode:
		if r.Secret {
			return n.Channel(r.Channel) + " is", "in secret mode (hidden from all but staff, participants and those whose rank lets them /lock)"
		}
		return n.Channel(r.Channel) + " is", "in restricted mode (read-only for all but staff, participants and those whose rank lets them /lock)"
	case permissions.Appeal:
		return "the appeal text is", "“" + n.Note(r.Text) + "”"
	case permissions.LogChannel:
		return "the log channel is", n.Channel(r.Channel)
	default:
		return "the subscription is", "active" + until
	}
}

// channelRule says what a channel's rule makes of it.
func (n Names) channelRule(r permissions.ChannelRule) string {
	switch {
	case r.Write == 0:
		return "open: no rank is needed"
	case r.Read == 0:
		return "restricted: writing needs " + n.Rank(r.Write)
	case r.Read == r.Write:
		return "secret: reading and writing need " + n.Rank(r.Read)
	}
	return "secret: reading needs " + n.Rank(r.Read) + ", writing " + n.Rank(r.Write)
}

// until writes " until" and a rule's end, or nothing if it has none.
func (n Names) until(rule permissions.Rule) string {
	switch end := rule.Expiry(); {
	case end.IsZero():
		return ""
	case n.plain:
		return " until " + phrase.PlainTime(end)
	default:
		return phrase.Lasting(n.Length(rule), end)
	}
}

// Length returns for how long a temporary rule was set. It is zero for a rule that the
// policy no longer has, whose start is unknown.
func (n Names) Length(rule permissions.Rule) time.Duration {
	end := rule.Expiry()
	if n.Policy == nil || end.IsZero() {
		return 0
	}
	if current := n.Policy.Rule(rule.Key()); current == nil || current.Expiry().Unix() != end.Unix() {
		return 0
	}
	// A rule is stamped when it is saved, a moment after its end was worked out.
	const saving = 2 * time.Second
	length := end.Truncate(time.Second).Sub(n.Policy.Stamp(rule.Key()).At.Truncate(time.Second))
	if minutes := (length + saving).Truncate(time.Minute); minutes > length {
		return minutes
	}
	return length
}

// A change is introduced by words that suit a preview as well as a record.
const (
	added   = "New: "
	removed = "No longer: "
)

// Change states a rule before and after.
func (n Names) Change(c permissions.Change) string {
	switch {
	case c.Before == nil:
		return added + n.Rule(c.After)
	case c.After == nil:
		return removed + n.Rule(c.Before)
	}
	_, was := n.split(c.Before)
	return added + n.Rule(c.After) + "; before, " + was
}

// Changes states each change on a line, except that commands which get or lose
// the same requirement share one.
func (n Names) Changes(changes []permissions.Change) (lines []string) {
	type group struct {
		intro string
		scope permissions.ID
		rank  permissions.Rank
	}
	var (
		groups   []group
		patterns = map[group][]string{}
	)
	for _, change := range changes {
		r, ok := change.Rule().(permissions.Requirement)
		if !ok || change.Before != nil && change.After != nil {
			lines = append(lines, n.Change(change))
			continue
		}
		g := group{added, r.Scope, r.Rank}
		if change.After == nil {
			g.intro = removed
		}
		if patterns[g] == nil {
			groups = append(groups, g)
		}
		patterns[g] = append(patterns[g], n.withExamples(r))
	}
	slices.SortStableFunc(groups, func(a, b group) int { return int(a.rank - b.rank) })
	for _, g := range groups {
		verb := "need"
		if len(patterns[g]) == 1 {
			verb = "needs"
		}
		lines = append(lines, fmt.Sprintf("%s%s%s %s %s", g.intro, phrase.Fit(patterns[g], 250), n.In(g.scope), verb, n.Rank(g.rank)))
	}
	return lines
}

// withExamples names a requirement's pattern, and for a module some of the commands
// that it decides.
func (n Names) withExamples(r permissions.Requirement) string {
	name := n.Pattern(r.Pattern)
	if _, isCommand := n.Catalog.Command(r.Pattern); isCommand || strings.HasPrefix(name, "/") {
		return name
	}
	decided := slices.DeleteFunc(n.Catalog.Governed(r.Pattern), func(c permissions.Command) bool {
		needs, _ := n.Policy.Requirement(c.Name, permissions.Place{Channel: r.Scope})
		return needs != r
	})
	if len(decided) == 0 {
		return name
	}
	return name + " (" + n.commands(decided, 3) + ")"
}

// Entry heads an audit entry: who did what, and when.
func (n Names) Entry(e permissions.Entry) string {
	what := phrase.Escape(string(e.Action))
	if e.Undoes != 0 {
		what = fmt.Sprintf("undo of #%d", e.Undoes)
	}
	writes := e.Action == permissions.ActionImport || slices.ContainsFunc(e.Changes, func(c permissions.Change) bool { return c.After != nil })
	by := n.editor(e.By, writes)
	if e.Via != "" {
		by += ", with the " + phrase.Escape(e.Via)
	}
	return fmt.Sprintf("**#%d** · %s · by %s · %s", e.Number, what, by, phrase.Time(e.At))
}
