package permissions

import "time"

// The index keeps each rule in its interface form beside the fields that
// decisions read, so that naming the deciding rule allocates nothing.

// memberRanks is a member's own assignments.
type memberRanks struct {
	permanent, expiring Rank
	until               time.Time // zero without an expiring one
}

// channel is a channel's rule with its participants.
type channel struct {
	rule         Rule
	write        Rank
	participants map[Subject]bool
}

// node holds the rules of one pattern.
type node struct {
	broader    *node // the next broader pattern that has rules
	serverWide *cell
	scoped     map[ID]*cell
}

// cell holds the rules of one pattern in one scope.
type cell struct {
	requirement Rule
	rank        Rank
	overrides   map[ID][]override // in order of key: a permanent one before its expiring one
	subjects    sieve
	allows      bool // whether any of the overrides is an allow
	lowestLimit Rank // the lowest rank that one of the denies spares, or 0
}

type override struct {
	rule    Rule
	expires time.Time
	below   Rank
	role    bool
	deny    bool
}

// sieve is a Bloom filter of IDs with a single hash. It spares most decisions
// the map look-ups for subjects that a cell does not mention.
type sieve [16]uint64

func sieveBit(id ID) uint64 { return uint64(id) * 0x9e3779b97f4a7c15 >> 54 }

func (s *sieve) add(id ID)          { s[sieveBit(id)/64] |= 1 << (sieveBit(id) % 64) }
func (s *sieve) mayHold(id ID) bool { return s[sieveBit(id)/64]&(1<<(sieveBit(id)%64)) != 0 }

func (p *Policy) index(rule Rule) {
	p.expires = p.expires || !rule.Expiry().IsZero()
	switch r := rule.(type) {
	case Assignment:
		p.indexAssignment(r)
	case Requirement:
		c := p.cell(r.Pattern, r.Scope)
		c.requirement, c.rank = rule, r.Rank
	case Override:
		p.cell(r.Pattern, r.Scope).add(r.Subject.ID, override{rule, r.Expires, r.Below, r.Subject.Role, r.Effect == Deny})
	case Suspension:
		put(&p.suspensions, [2]ID{r.Member, r.Channel}, rule)
	case ChannelRule:
		c := ensure(&p.channels, r.Channel)
		c.rule, c.write = rule, r.Write
	case Participant:
		put(&ensure(&p.channels, r.Channel).participants, r.Subject, true)
	case Subscription:
		p.subscription = rule
	}
}

func (p *Policy) indexAssignment(a Assignment) {
	if a.Subject.Role {
		put(&p.roleRanks, a.Subject.ID, a.Rank)
		return
	}
	own := p.memberRanks[a.Subject.ID]
	if a.Expires.IsZero() {
		own.permanent = a.Rank
	} else {
		own.expiring, own.until = a.Rank, a.Expires
	}
	put(&p.memberRanks, a.Subject.ID, own)
}

func (p *Policy) cell(pattern Pattern, scope ID) *cell {
	n := ensure(&p.patterns, pattern)
	if scope != 0 {
		return ensure(&n.scoped, scope)
	}
	if n.serverWide == nil {
		n.serverWide = &cell{}
	}
	return n.serverWide
}

func (c *cell) add(id ID, o override) {
	put(&c.overrides, id, append(c.overrides[id], o))
	c.subjects.add(id)
	c.allows = c.allows || !o.deny
	if o.below != 0 && (c.lowestLimit == 0 || o.below < c.lowestLimit) {
		c.lowestLimit = o.below
	}
}

// link chains each pattern to the next broader one, once all are indexed.
func (p *Policy) link() {
	for pattern, n := range p.patterns {
		n.broader = p.narrowest(pattern.parent())
	}
}

// narrowest returns the node of the narrowest pattern that covers name, or nil.
func (p *Policy) narrowest(name Pattern) *node {
	for ; name != ""; name = name.parent() {
		if n := p.patterns[name]; n != nil {
			return n
		}
	}
	return nil
}

// put sets a key in a map, which it makes on first use: most servers have no
// rules of most kinds.
func put[K comparable, V any](m *map[K]V, key K, value V) {
	if *m == nil {
		*m = map[K]V{}
	}
	(*m)[key] = value
}

// ensure returns the value under key, which it adds if there is none.
func ensure[K comparable, V any](m *map[K]*V, key K) *V {
	if (*m)[key] == nil {
		put(m, key, new(V))
	}
	return (*m)[key]
}
