package analysis

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/core"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// sensitiveFrom is the suggested rank from which a command is not meant for everyone.
const sensitiveFrom = 2

// Finding is something that makes no sense or will not work, in two sentences.
type Finding struct {
	Problem, Cure string
	Minor         bool // it does no harm
}

// Examine checks the policy of n for sense.
func (s Setting) Examine(n wording.Names) []Finding {
	survey := newSurvey(n.Policy, s.Catalog.Governed(permissions.Everything), s.distinctPlaces(n.Policy), s.Now)
	return slices.Concat(openToAll(n, survey), s.openSecrets(n), s.closedToAll(n, survey), s.idleRules(n, survey.places), s.unheldRanks(n))
}

func openToAll(n wording.Names, s *survey) (findings []Finding) {
	everyone := s.of(permissions.Member{}, nil)
	for c, command := range s.commands {
		if i := bytes.IndexByte(s.row(everyone, c), 1); i >= 0 && command.Suggested >= sensitiveFrom {
			decision := s.policy.Decide(permissions.Request{Command: command, Place: s.places[i]}, s.now)
			cure := fmt.Sprintf("Require rank %d in `/config commands`, or lower the rank of @everyone in `/config roles`.", command.Suggested)
			if decision.Step == permissions.StepOverride {
				cure = "Remove the allow for @everyone in `/config overrides`."
			}
			findings = append(findings, Finding{
				Problem: fmt.Sprintf("Everyone can run %s%s.", n.Command(command), where(s.places, s.row(everyone, c)).words(n)), Cure: cure,
			})
		}
	}
	return findings
}

func (s Setting) closedToAll(n wording.Names, survey *survey) (findings []Finding) {
	var t table
	runnable := make([]bool, len(survey.commands))
	for _, audience := range s.audiences(n.Policy) {
		if audience.Subject.ID == 0 || !slices.Contains(runnable, false) {
			continue // a rank counts only through its holders
		}
		t = survey.of(s.Member(audience), t)
		for c := range runnable {
			runnable[c] = runnable[c] || bytes.IndexByte(survey.row(t, c), 1) >= 0
		}
	}
	var unconfigured, unreached []permissions.Command
	for c, command := range survey.commands {
		if _, set := n.Policy.Requirement(command.Name, permissions.Place{}); !runnable[c] && (set || command.Open) {
			unreached = append(unreached, command)
		} else if !runnable[c] {
			unconfigured = append(unconfigured, command)
		}
	}
	if len(unconfigured) > 0 {
		findings = append(findings, Finding{
			Problem: "Nobody but the owner can run " + Commands(n, unconfigured, 10) + ": no rank is set.",
			Cure:    "Set one in `/config commands`, or press **Quick setup** in `/config overview`.",
		})
	}
	if len(unreached) > 0 {
		findings = append(findings, Finding{
			Problem: "Nobody but the owner can run " + Commands(n, unreached, 10) + ": no holder of the rank needed is let through.",
			Cure:    "Give a role that rank in `/config roles`, or see what stops them with `/access who`.",
		})
	}
	return findings
}

// idleRules finds the rules that name what is gone, or that never decide.
func (s Setting) idleRules(n wording.Names, places []permissions.Place) (findings []Finding) {
	governed := map[permissions.Pattern][]permissions.Command{}
	for _, pattern := range s.Catalog.Patterns() {
		governed[pattern] = s.Catalog.Governed(pattern)
	}
	everyone := n.Policy.Rank(permissions.Member{}, s.Now)
	for _, rule := range permissions.Rules[permissions.Rule](n.Policy) {
		key := rule.Key()
		assignment, isAssignment := rule.(permissions.Assignment)
		var why string
		switch {
		case !permissions.Holds(rule, s.Now):
		case core.Dangling(n.Guild, rule):
			why = "names a role or channel that is missing"
		case isAssignment && assignment.Expires.IsZero() && assignment.Rank <= everyone && key.Subject.ID != n.Guild.ID:
			why = "never decides anything, since everyone has that rank"
		case key.Pattern != "" && len(governed[key.Pattern]) == 0:
			why = "never decides anything, since the bot has no such command"
		case key.Pattern != "" && !s.decides(n.Policy, rule, governed[key.Pattern], places):
			why = "never decides anything, since other rules always come first"
		}
		if why != "" {
			findings = append(findings, Finding{
				Problem: fmt.Sprintf("A rule %s: %s.", why, n.Rule(rule)), Minor: true,
				Cure: fmt.Sprintf("Remove it in `/%s`.", s.Catalog.Path(Screen(rule))),
			})
		}
	}
	return findings
}

// decides reports whether a rule is ever the deciding one for its own subject:
// now or once all that expires has, and at their rank or the highest it binds.
func (s Setting) decides(p *permissions.Policy, rule permissions.Rule, commands []permissions.Command, places []permissions.Place) bool {
	key := rule.Key()
	r := permissions.Request{Member: s.Member(Audience{Subject: key.Subject})}
	highest := permissions.MaxRank
	if deny, ok := rule.(permissions.Override); ok && deny.Below != 0 {
		highest = deny.Below - 1
	}
	for _, when := range []time.Time{s.Now, s.later().Now} {
		for _, r.Member.MinRank = range []permissions.Rank{0, highest} {
			for _, r.Place = range places {
				if !r.Place.In(key.Scope) {
					continue
				}
				for _, r.Command = range commands {
					if p.Decide(r, when).Rule == rule {
						return true
					}
				}
			}
		}
	}
	return false
}

func (s Setting) unheldRanks(n wording.Names) []Finding {
	held := map[permissions.Rank]bool{0: true}
	for _, assignment := range permissions.Rules[permissions.Assignment](n.Policy) {
		held[assignment.Rank] = held[assignment.Rank] || permissions.Holds(assignment, s.Now) && !core.Dangling(n.Guild, assignment)
	}
	var unheld []string
	for _, name := range permissions.Rules[permissions.RankName](n.Policy) {
		if !held[name.Rank] {
			unheld = append(unheld, n.Rank(name.Rank))
		}
	}
	if len(unheld) == 0 {
		return nil
	}
	return []Finding{{
		Problem: "No role or member holds " + phrase.List(unheld, len(unheld)) + ".", Minor: true,
		Cure: "Assign them in `/config roles`, delete them in `/config ranks`, or keep them for later.",
	}}
}
