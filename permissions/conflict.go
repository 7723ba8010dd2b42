package permissions

import "time"

// The conflict rule: a matching rule is set aside by one that is at least as
// narrow in both pattern and scope, and narrower in one. Of those left, the
// strictest wins.

// The breadths of a scope.
const (
	inChannel = iota
	inCategory
	inServer
	anyBreadth
)

// grid is the cells that match one command in one place, narrowest pattern
// first and within a pattern narrowest scope first. Walked in that order, a
// rule stands exactly if its scope is narrower than that of every rule before it.
// Server-wide requirements have no cells: only the narrowest of them can stand.
type grid struct {
	policy  *Policy
	command Pattern

	cells   [(maxParts + 1) * anyBreadth]*cell
	breadth [(maxParts + 1) * anyBreadth]uint8
	n       int

	hasOverrides bool
}

func (g *grid) fill(p *Policy, command Pattern, place Place) {
	g.policy, g.command = p, command
	for n := p.narrowest(command); n != nil; n = n.broader {
		g.add(n.scoped.get(place.Channel), inChannel)
		g.add(n.scoped.get(place.Category), inCategory)
		g.add(n.serverWide, inServer)
	}
}

func (g *grid) add(c *cell, breadth uint8) {
	if c != nil {
		g.cells[g.n], g.breadth[g.n] = c, breadth
		g.n++
		g.hasOverrides = g.hasOverrides || c.overrides.used > 0
	}
}

// requirement returns the highest requirement that stands, or nil, and its rank.
func (g *grid) requirement() (strictest Rule, rank Rank) {
	strictest = g.policy.serverWide.narrowest(g.policy.rules, g.command)
	wide, _ := strictest.(Requirement)
	rank = wide.Rank
	narrowest := uint8(inServer)
	for i, c := range g.cells[:g.n] {
		scoped, has := c.requirement.(Requirement)
		if !has || g.breadth[i] >= narrowest {
			continue
		}
		// Both patterns cover the command, so the longer is the narrower.
		setsWideAside := narrowest == inServer && len(scoped.Pattern) >= len(wide.Pattern)
		if setsWideAside || scoped.Rank > rank {
			strictest, rank = c.requirement, scoped.Rank
		}
		narrowest = g.breadth[i]
	}
	return strictest, rank
}

// tier is subjects whose overrides are weighed together.
type tier struct {
	ids   []ID
	roles bool
}

// override returns the strictest of a tier's overrides that stand, or nil.
func (g *grid) override(t tier, rank Rank, now time.Time) (strictest *override) {
	narrowest := uint8(anyBreadth)
	for i, c := range g.cells[:g.n] {
		if c.overrides.used == 0 || g.breadth[i] >= narrowest {
			continue
		}
		for _, id := range t.ids {
			own := c.overrides.lookUp(Subject{ID: id, Role: t.roles}.tableID())
			if own == nil { // as for most subjects, which spares the call
				continue
			}
			o := own.applying(rank, now)
			if o == nil {
				continue
			}
			if o.deny {
				return o
			}
			if narrowest = g.breadth[i]; strictest == nil {
				strictest = o
			}
		}
	}
	return strictest
}

// applying returns which of o and the one beneath it applies to a member of the given
// rank, or nil: the expiring one while it runs, else the permanent one.
func (o *override) applying(rank Rank, now time.Time) *override {
	for ; o != nil && o.rule != nil; o = o.beneath {
		ended := o.expires && !Holds(o.rule, now)
		if !ended && (o.below == 0 || rank < Rank(o.below)) {
			return o
		}
	}
	return nil
}
