package permissions

import (
	"maps"
	"slices"
	"time"
)

// The index keeps each rule in its interface form beside the fields that
// decisions read, so that naming the deciding rule allocates nothing.

// memberRanks is a member's own assignments.
type memberRanks struct {
	permanent, expiring Rank
	until               time.Time // zero without an expiring one
}

// channel is a channel's rule and mode, either of which may be nil, and those exempt from them.
type channel struct {
	rule, mode   Rule
	write        Rank
	participants map[Subject]bool
	staff        map[ID]appointments
}

// node holds one pattern's overrides, and its requirements that have a scope.
type node struct {
	broader    *node // the next broader pattern that has a node
	serverWide *cell
	scoped     table[*cell]
}

// cell holds the rules of one pattern in one scope.
type cell struct {
	requirement Rule
	overrides   *overrides // nil if there are none
}

type overrides struct {
	bySubject   table[[]override] // in order of key: a permanent one before its expiring one
	allows      bool              // whether any of them is an allow
	lowestLimit Rank              // the lowest rank that one of the denies spares, or 0
}

type override struct {
	rule                Rule
	below               int8 // a Rank, narrowed so that it fits beside the flags
	role, deny, expires bool
}

func (p *Policy) index(rule Rule) {
	p.expires = p.expires || !rule.Expiry().IsZero()
	switch r := rule.(type) {
	case Assignment:
		p.indexAssignment(r)
	case Override:
		if !r.Subject.Role {
			*p.overridden.at(r.Subject.ID) = true
		}
	case Suspension:
		put(&p.suspensions, [2]ID{r.Member, r.Channel}, rule)
	case ChannelRule:
		c := ensure(&p.channels, r.Channel)
		c.rule, c.write = rule, r.Write
	case Participant:
		put(&ensure(&p.channels, r.Channel).participants, r.Subject, true)
	case Appointment:
		p.indexAppointment(r, rule)
	case ChannelMode:
		ensure(&p.channels, r.Channel).mode = rule
	case Subscription:
		p.subscription = rule
	}
}

func (p *Policy) indexAssignment(a Assignment) {
	if a.Subject.Role {
		*p.roleRanks.at(a.Subject.ID) = a.Rank
		return
	}
	own := p.memberRanks.at(a.Subject.ID)
	if a.Expires.IsZero() {
		own.permanent = a.Rank
	} else {
		own.expiring, own.until = a.Rank, a.Expires
	}
}

func (p *Policy) indexAppointment(a Appointment, rule Rule) {
	c := ensure(&p.channels, a.Channel)
	own := c.staff[a.Member]
	if a.Expires.IsZero() {
		own.permanent = rule
	} else {
		own.expiring = rule
	}
	put(&c.staff, a.Member, own)
	*p.overridden.at(a.Member) = true
}

func (p *Policy) cell(pattern Pattern, scope ID) *cell {
	n := ensure(&p.patterns, pattern)
	if scope != 0 {
		return orNew(n.scoped.at(scope))
	}
	return orNew(&n.serverWide)
}

func (all *overrides) add(r Override, rule Rule) {
	own := all.bySubject.at(r.Subject.ID)
	*own = append(*own, override{rule: rule, below: int8(r.Below), role: r.Subject.Role, deny: r.Effect == Deny, expires: !r.Expires.IsZero()})
	all.allows = all.allows || r.Effect == Allow
	if r.Below != 0 && (all.lowestLimit == 0 || r.Below < all.lowestLimit) {
		all.lowestLimit = r.Below
	}
}

// indexPatterns makes the nodes, and chains each to the next broader one.
func (p *Policy) indexPatterns() {
	for _, rule := range p.rules {
		switch r := rule.(type) {
		case Requirement:
			if r.Scope != 0 {
				p.cell(r.Pattern, r.Scope).requirement = rule
			}
		case Override:
			orNew(&p.cell(r.Pattern, r.Scope).overrides).add(r, rule)
		}
	}
	for pattern, n := range p.patterns {
		n.broader = p.narrowest(pattern.parent())
	}
}

// narrowest returns the node of the narrowest pattern that covers name, or nil.
func (p *Policy) narrowest(name Pattern) *node {
	for ; name != "" && p.patterns != nil; name = name.parent() {
		if n := p.patterns[name]; n != nil {
			return n
		}
	}
	return nil
}

// scopes lists in order the channels and categories that rules name, and perhaps zero.
func (p *Policy) scopes() []ID {
	scopes := slices.Collect(maps.Keys(p.channels))
	for key := range p.suspensions {
		scopes = append(scopes, key[1])
	}
	for _, n := range p.patterns {
		for _, s := range n.scoped.slots {
			scopes = append(scopes, s.id)
		}
	}
	slices.Sort(scopes)
	return slices.Compact(scopes)
}

// put sets a key in a map, which it makes on first use: most servers have no
// rules of most kinds.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// orNew returns *p, which it sets to a new value if it is nil.
func orNew[V any](p **V) *V {
	if *p == nil {
		*p = new(V)
	}
	return *p
}

// ensure returns the value under key, which it adds if there is none.
func ensure[K comparable, V any](m *map[K]*V, key K) *V {
	if (*m)[key] == nil {
		put(m, key, new(V))
	}
	return (*m)[key]
}
