package permissions

import (
	"fmt"
	"time"
)

// The part of authority that asks of every command, in every place, whether the
// editor has it to give.

// An objection says what keeps the editor from deciding a command in a place. It
// is nil if nothing does.
type objection func(p *Policy, command Command, place Place) *Refusal

// checkCommands puts a question for every command of a pattern, everywhere in a
// scope, before and after the edit.
func (a *authority) checkCommands(pattern Pattern, scope ID, ask objection) error {
	for _, command := range a.catalog.Governed(pattern) {
		for _, place := range a.places {
			if !place.In(scope) {
				continue
			}
			for _, policy := range a.lasting {
				if why := ask(policy, command, place); why != nil {
					return cannotDecide(command, why)
				}
			}
		}
	}
	return nil
}

// cannotDecide completes an objection.
func cannotDecide(command Command, why *Refusal) error {
	why.Code = CodeAuthority
	why.Reason = fmt.Sprintf("You cannot decide who runs %s: %s.", command.Title(), why.Reason)
	return why
}

func (a *authority) cannotRun(p *Policy, command Command, place Place) *Refusal {
	decision := Decision{Rank: a.rank}
	p.decideByRules(&Request{Command: command, Member: a.editor, Place: place}, a.now, &decision)
	if decision.Allowed {
		return nil
	}
	return &Refusal{Rule: decision.Rule, Reason: "you cannot run it yourself everywhere the rule reaches, before and after (what expires does not count)"}
}

func (a *authority) checkRequirement(r Requirement, change Change) error {
	for _, rule := range []Rule{change.Before, change.After} {
		if needs, ok := rule.(Requirement); ok && needs.Rank > a.rank {
			return beyond("You can set or change only requirements up to your own rank. This one is rank %d, and %s.", needs.Rank, a.yours())
		}
	}
	return a.checkCommands(r.Pattern, r.Scope, func(p *Policy, command Command, place Place) *Refusal {
		switch needs, configured := p.Requirement(command.Name, place); {
		case !configured && !command.Open:
			return &Refusal{Reason: "it is or would be unconfigured, which no rank can run"}
		case needs.Rank > a.rank:
			return &Refusal{Rule: needs, Reason: fmt.Sprintf("it needs or would need rank %d, and %s", needs.Rank, a.yours())}
		}
		return a.cannotRun(p, command, place)
	})
}

// checkOpens refuses a rank that opens a command which the editor cannot run.
func (a *authority) checkOpens(rank Rank) error {
	if a.assignable[rank] {
		return nil
	}
	err := a.checkCommands(Everything, 0, func(p *Policy, command Command, place Place) *Refusal {
		why := a.cannotRun(p, command, place)
		if why == nil || !a.after.opens(rank, command, place) {
			return nil
		}
		why.Reason = fmt.Sprintf("rank %d opens it, and you cannot run it yourself", rank)
		return why
	})
	put(&a.assignable, rank, err == nil)
	return err
}

// opens reports whether reaching a rank could give anyone a command: by meeting
// its requirement, or by rising above a deny that hides an allow or a command
// open to all. The holders of a role may hold any other, so every subject counts.
func (p *Policy) opens(rank Rank, command Command, place Place) bool {
	var g grid
	g.fill(p, command.Name, place)
	reachable := command.Open
	if rule, needed := g.requirement(); rule != nil {
		reachable = needed <= rank
		if reachable && needed > 0 && !g.deniedToEveryone(p.guild, rank) {
			return true
		}
	}
	outranks := false
	for _, c := range g.cells[:g.n] {
		reachable = reachable || c.allows
		outranks = outranks || 0 < c.lowestLimit && c.lowestLimit <= rank
	}
	return reachable && outranks
}

// deniedToEveryone reports whether a lasting deny for @everyone binds a rank. No
// requirement is then ever consulted.
func (g *grid) deniedToEveryone(guild ID, rank Rank) bool {
	o := g.override(tier{ids: []ID{guild}, roles: true}, rank, endOfTime())
	return o != nil && o.deny
}

// endOfTime is when everything that expires has.
func endOfTime() time.Time { return time.Unix(1<<60, 0) }
