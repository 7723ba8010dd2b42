package rules

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// NoRank is typed or chosen in place of a rank, to clear it.
const NoRank = "none"

// OptionalRank is a rank or, as its zero value, none.
type OptionalRank struct {
	Rank permissions.Rank
	Set  bool
}

// Some returns a rank that is set.
func Some(rank permissions.Rank) OptionalRank { return OptionalRank{rank, true} }

// ParseRank reads a rank as people type it: a number, a suggestion such as
// "3 · Moderator", a name in any case, or NoRank.
func ParseRank(policy *permissions.Policy, typed string) (OptionalRank, error) {
	typed = phrase.Fold(typed)
	if typed == NoRank {
		return OptionalRank{}, nil
	}
	// A number wins, so that no rank can be named to pass for another.
	number, _, _ := strings.Cut(strings.TrimPrefix(typed, "rank "), " · ")
	if n, err := strconv.Atoi(number); err == nil && 0 <= n && n <= int(permissions.MaxRank) {
		return Some(permissions.Rank(n)), nil
	}
	var known []string
	for _, name := range permissions.Rules[permissions.RankName](policy) {
		if typed == phrase.Fold(name.Name) {
			return Some(name.Rank), nil
		}
		known = append(known, phrase.Quote(name.Name, 50))
	}
	return OptionalRank{}, app.Errorf("“%s” is not a rank. Type a number from 0 to %d, `none`, or one of this server's names: %s.",
		phrase.Quote(typed, 40), permissions.MaxRank, phrase.List(known, len(known)))
}

// CreateRank defines a rank whose number is free.
func CreateRank(rank permissions.RankName) Edit {
	return newEdit(analysis.ConfigRanks, func(d *draft) error {
		if _, taken := d.Base().RankName(rank.Rank); taken {
			return app.Refuse("", "There already is a %s. Choose a free number, or rename that rank.", d.actor.Names().Plain().Rank(rank.Rank))
		}
		return d.Put(rank)
	})
}

// NameRank defines a rank, or renames it.
func NameRank(rank permissions.RankName) Edit {
	return newEdit(analysis.ConfigRanks, func(d *draft) error { return d.Put(rank) })
}

// Revision is what a form sent for one of its fields, and the VersionOf what it showed.
type Revision struct{ Shown, Text string }

// VersionOf identifies the text that a form shows in a field.
func VersionOf(text string) string { return phrase.Digest(strings.TrimSpace(text)) }

// over returns the text that a field is to have, which someone else may have edited
// while the form was open. It fails if both changed it.
func (r Revision) over(current string) (text string, ok bool) {
	if VersionOf(r.Text) == r.Shown {
		return current, true
	}
	return r.Text, VersionOf(current) == r.Shown || current == r.Text
}

// ReviseRank changes whichever of a rank's name and description a form has changed.
func ReviseRank(rank permissions.Rank, name, description Revision) Edit {
	return newEdit(analysis.ConfigRanks, func(d *draft) error {
		current, exists := d.Base().RankName(rank)
		if !exists {
			return app.Refuse("", "Rank %d was deleted while the form was open, so nothing was saved.", rank)
		}
		newName, nameOK := name.over(current.Name)
		newDescription, descriptionOK := description.over(current.Description)
		if !nameOK || !descriptionOK {
			return &permissions.Refusal{Rule: current, Reason: "Someone else changed the same field while the form was open, so nothing was saved."}
		}
		return d.Put(permissions.RankName{Rank: rank, Name: newName, Description: newDescription})
	})
}

// DeleteRank removes a rank and its assignments.
func DeleteRank(rank permissions.Rank) Edit {
	return Remove(permissions.RankName{Rank: rank}).alwaysConfirmed()
}

// RestoreDefaultRanks gives the ranks that a server starts with their first names back.
func RestoreDefaultRanks() Edit {
	return newEdit(analysis.ConfigRanks, func(d *draft) error { return d.Put(permissions.DefaultRanks()...) }).alwaysConfirmed()
}

// Assign gives a role or member a permanent rank. With none, or rank 0, it takes theirs away.
func Assign(subject permissions.Subject, rank OptionalRank) Edit {
	rule := permissions.Assignment{Subject: subject, Rank: rank.Rank}
	return newEdit(analysis.EditedBy(rule), func(d *draft) error {
		switch {
		case rank.Rank > 0:
			return d.Put(rule)
		case rank.Set && d.Base().Rule(rule.Key()) == nil:
			return app.Errorf("Giving rank 0 would have no effect: everyone has it, and the highest rank counts. " +
				"To take commands away, deny them in `/config overrides`.")
		}
		d.Delete(rule.Key())
		return nil
	})
}

// Unassign takes away a member's own rank, be it permanent or temporary.
func Unassign(member permissions.ID, now time.Time) Edit {
	subject := permissions.MemberSubject(member)
	return Remove(permissions.Assignment{Subject: subject}, permissions.Assignment{Subject: subject, Expires: now})
}

// AssignTemporarily gives a member a rank that replaces their permanent one until it expires.
func AssignTemporarily(member permissions.ID, rank permissions.Rank, expires time.Time) Edit {
	subject := permissions.MemberSubject(member)
	return newEdit(analysis.ConfigMembers, func(d *draft) error {
		switch permanent := d.Base().Rule(permissions.Assignment{Subject: subject}.Key()); {
		case expires.IsZero():
			return app.Errorf("Say how long they have the rank, such as `2h` or `3 days`.")
		case rank == 0 && permanent == nil:
			return app.Errorf("A temporary rank 0 would have no effect: it stands in for a member's own rank, and they have none. " +
				"Ranks from roles still count.")
		}
		return d.Put(permissions.Assignment{Subject: subject, Rank: rank, Expires: expires})
	})
}

// AddRoles gives a rank to some roles.
func AddRoles(rank permissions.Rank, roles []permissions.ID) Edit {
	return newEdit(analysis.ConfigRoles, func(d *draft) error {
		for _, id := range roles {
			subject := d.actor.Subject(id)
			if !subject.Role {
				return app.Errorf("One of those roles no longer exists.")
			}
			if err := d.Put(permissions.Assignment{Subject: subject, Rank: rank}); err != nil {
				return err
			}
		}
		return nil
	})
}

// RemoveRoles takes a rank from those of some roles that still have it.
func RemoveRoles(rank permissions.Rank, roles []permissions.ID) Edit {
	return removeMatching(analysis.ConfigRoles, func(a permissions.Assignment) bool {
		return a.Subject.Role && a.Rank == rank && slices.Contains(roles, a.Subject.ID)
	})
}
