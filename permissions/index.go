package permissions

import (
	"maps"
	"slices"
	"time"
)

// The index keeps rules in their interface form, so that naming the deciding rule
// allocates nothing.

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
	overrides   table[override] // by their subject's tableID
	allows      bool            // whether any of them is an allow
	lowestLimit Rank            // the lowest rank that one of the denies spares, or 0
}

// override is an Override with what a decision reads of it.
type override struct {
	rule          Rule
	beneath       *override // the permanent one that an expiring one replaces, if any
	below         int8      // a Rank, narrowed to fit beside the flags
	deny, expires bool
}

// tableID keeps a role apart from a member who has the same ID.
func (s Subject) tableID() ID {
	if s.Role {
		return -s.ID
	}
	return s.ID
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

// addOverride takes them in order of key, which puts a permanent one before its expiring one.
func (c *cell) addOverride(o Override, rule Rule) {
	added := override{rule: rule, below: int8(o.Below), deny: o.Effect == Deny, expires: !o.Expires.IsZero()}
	own := c.overrides.at(o.Subject.tableID())
	if own.rule != nil {
		added.beneath = new(*own)
	}
	*own = added
	c.allows = c.allows || o.Effect == Allow
	if o.Below != 0 && (c.lowestLimit == 0 || o.Below < c.lowestLimit) {
		c.lowestLimit = o.Below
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
			p.cell(r.Pattern, r.Scope).addOverride(r, rule)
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
		for _, s := range n.scoped.all() {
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
