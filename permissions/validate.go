package permissions

import (
	"cmp"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/text/limits"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Refusal is the error for a rule or an edit that was turned down. Its reason
// is plain text, fit to show to the editor.
type Refusal struct {
	// Code is CodeAuthority if the edit is beyond the editor, and empty if
	// nobody could make it.
	Code   Code
	Reason string
	// Rule is the existing rule that is in the way, where there is one.
	Rule Rule
}

func (r *Refusal) Error() string { return r.Reason }

func invalid(format string, args ...any) error {
	return &Refusal{Reason: fmt.Sprintf(format, args...)}
}

// validateRule also refuses a pointer to a rule, or a type that embeds one. They
// satisfy the interface, but would be neither enforced nor stored as written.
func validateRule(rule Rule) error {
	switch rule.(type) {
	case RankName, Assignment, Requirement, Override, Suspension, ChannelRule, Participant, Appointment, ChannelMode, LogChannel, Appeal, Subscription:
		return rule.validate()
	}
	return invalid("%T is not a rule: pass one of the rule types, by value.", rule)
}

func (r RankName) validate() error {
	switch name := strings.TrimSpace(r.Name); {
	case name == "":
		return invalid("Rank %d needs a name.", r.Rank)
	case strings.Trim(name, "0123456789") == "", strings.EqualFold(name, "none"):
		return invalid("A rank cannot be named %.20q, which already means something where ranks are typed.", name)
	case strings.Contains(name, "\n"):
		return invalid("A rank's name must fit on one line.")
	}
	return cmp.Or(
		r.Rank.validate(),
		validateText("A rank's name", r.Name, limits.Name),
		validateText("A rank's description", r.Description, limits.Note),
	)
}

func (r Assignment) validate() error {
	if r.Subject.Role && !r.Expires.IsZero() {
		return invalid("Only a member's rank can expire, not a role's.")
	}
	return cmp.Or(need("role or member", r.Subject.ID), r.Rank.validate())
}

func (r Requirement) validate() error {
	if r.Pattern == Everything {
		return invalid("A rank cannot be required for * (every command), which is for overrides only. Name a module or a command.")
	}
	return cmp.Or(r.Pattern.validate(), r.Rank.validate())
}

func (r Override) validate() error {
	switch {
	case r.Effect != Allow && r.Effect != Deny:
		return invalid("An override's effect is allow or deny, not %.20q.", r.Effect)
	case r.Effect == Allow && r.Below != 0:
		return invalid("Only a deny can be limited to members below a rank.")
	}
	return cmp.Or(
		need("role or member", r.Subject.ID),
		r.Pattern.validate(),
		r.Below.validate(),
		validateText("An override's reason", r.Reason, limits.Note),
	)
}

func (r Suspension) validate() error {
	return cmp.Or(need("member", r.Member), min(r.IssuerRank, MaxRank).validate())
}

func (r ChannelRule) validate() error {
	if r.Write < r.Read {
		return invalid("Nobody can write where they cannot read, so the write rank (%d) must be at least the read rank (%d).", r.Write, r.Read)
	}
	return cmp.Or(need("channel", r.Channel), r.Read.validate(), r.Write.validate())
}

func (r Participant) validate() error {
	return cmp.Or(need("channel", r.Channel), need("role or member", r.Subject.ID))
}

func (r LogChannel) validate() error { return need("channel", r.Channel) }

func (r Appeal) validate() error {
	if strings.TrimSpace(r.Text) == "" {
		return invalid("The appeal text is empty.")
	}
	return validateText("The appeal text", r.Text, limits.Note)
}

func (Subscription) validate() error { return nil }

func (r Rank) validate() error {
	if r < 0 || r > MaxRank {
		return invalid("Ranks run from 0 to %d, so there is no rank %d.", MaxRank, r)
	}
	return nil
}

func need(what string, id ID) error {
	if id <= 0 {
		return invalid("The rule names no %s.", what)
	}
	return nil
}

func validateText(what, text string, limit int) error {
	unprintable := func(r rune) bool { return unicode.IsControl(r) && !unicode.IsSpace(r) }
	if !utf8.ValidString(text) || strings.ContainsFunc(text, unprintable) {
		return invalid("%s holds characters that cannot be shown.", what)
	}
	if length := utf8.RuneCountInString(text); length > limit {
		return invalid("%s can have %d characters, and this has %d.", what, limit, length)
	}
	return nil
}

// validateWhole checks what no rule can tell alone.
func (p *Policy) validateWhole(before *Policy) error {
	if _, ok := p.RankName(0); !ok {
		return invalid("Rank 0 is everyone's starting rank, so it has to stay.")
	}
	names := map[string]Rank{}
	for _, rule := range p.rules {
		switch r := rule.(type) {
		case RankName:
			name := phrase.Fold(r.Name)
			if other, taken := names[name]; taken {
				return invalid("Ranks %d and %d cannot both be named %q.", other, r.Rank, r.Name)
			}
			names[name] = r.Rank
		case Assignment:
			if _, exists := p.RankName(r.Rank); exists {
				continue
			}
			if before.Rule(r.Key()) == rule {
				return invalid("That would remove rank %d while it is assigned. Take it from its holders first.", r.Rank)
			}
			return invalid("There is no rank %d to assign. Create it in /config ranks first.", r.Rank)
		case Participant:
			if p.Rule(ChannelRule{Channel: r.Channel}.Key()) == nil {
				return invalid("Participants are exempt from a channel's rule, so the channel needs a rule as long as it has any. Set one, or remove them first.")
			}
		}
	}
	return nil
}

// validateGrowth refuses an edit that takes a policy past the limit. Suspensions
// do not count, so that a full policy never stands in a moderator's way.
func validateGrowth(before, after *Policy) error {
	size := func(p *Policy) int { return len(p.rules) - len(p.suspensions) - flag(p.subscription != nil) }
	if size(after) > limits.Rules && size(after) > size(before) {
		return invalid("A server can have %d rules, and this would make %d. Remove some first; /config doctor lists those that do nothing.", limits.Rules, size(after))
	}
	return nil
}
