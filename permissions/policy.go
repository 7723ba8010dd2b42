package permissions

import (
	"cmp"
	"maps"
	"slices"
	"time"
	"unique"
)

// Policy is the rules of one server, compiled for quick decisions. It never
// changes, so it is safe to share.
type Policy struct {
	guild   ID
	version int64
	rules   []Rule                 // in order of key
	stamps  []unique.Handle[Stamp] // of each rule; those of one edit share theirs
	expires bool                   // whether any decision depends on the time

	roleRanks    table[Rank]
	memberRanks  table[memberRanks]
	overridden   table[bool] // the members whom any override or appointment names
	patterns     map[Pattern]*node
	suspensions  map[[2]ID]Rule // by member and channel
	channels     map[ID]*channel
	subscription Rule
}

// Stamp says who last wrote a rule, and when. By is zero for the bot itself and
// for the command line, and both are zero for a rule that was never edited.
type Stamp struct {
	By ID
	At time.Time
}

type stamped struct {
	Rule
	Stamp
}

// NewPolicy compiles the rules of a server. Their order makes no difference. It
// returns a *Refusal if a rule is malformed or two have the same key.
func NewPolicy(guild ID, rules ...Rule) (*Policy, error) {
	byKey := make(map[Key]stamped, len(rules))
	for _, rule := range rules {
		if err := validateRule(rule); err != nil {
			return nil, err
		}
		if _, twice := byKey[rule.Key()]; twice {
			return nil, invalid("Two rules are about the same thing: %s.", rule.Key().slot())
		}
		byKey[rule.Key()] = stamped{Rule: rule}
	}
	return compile(guild, 0, byKey), nil
}

func compile(guild ID, version int64, byKey map[Key]stamped) *Policy {
	p := &Policy{
		guild: guild, version: version,
		rules: make([]Rule, 0, len(byKey)), stamps: make([]unique.Handle[Stamp], 0, len(byKey)),
	}
	for _, key := range slices.SortedFunc(maps.Keys(byKey), Key.compare) {
		rule := byKey[key]
		p.rules, p.stamps = append(p.rules, rule.Rule), append(p.stamps, unique.Make(rule.Stamp))
		p.index(rule.Rule)
	}
	p.link()
	return p
}

// byKey returns a copy of the rules, to change and compile again.
func (p *Policy) byKey() map[Key]stamped {
	rules := make(map[Key]stamped, len(p.rules))
	for i, rule := range p.rules {
		rules[rule.Key()] = stamped{rule, p.stamps[i].Value()}
	}
	return rules
}

// Guild returns the server's ID, which is also that of its @everyone role.
func (p *Policy) Guild() ID { return p.guild }

// Version returns the number of the last edit that the policy includes.
func (p *Policy) Version() int64 { return p.version }

// Len returns the number of rules.
func (p *Policy) Len() int { return len(p.rules) }

// Rules returns a policy's rules of type R, in a stable order. Rules[Rule]
// returns all. Expired ones are included until they are swept away.
func Rules[R Rule](p *Policy) []R {
	var rules []R
	for _, rule := range p.rules {
		if r, ok := rule.(R); ok {
			rules = append(rules, r)
		}
	}
	return rules
}

func (p *Policy) find(key Key) (int, bool) {
	return slices.BinarySearchFunc(p.rules, key, func(rule Rule, key Key) int { return rule.Key().compare(key) })
}

// Rule returns the rule with a key, or nil.
func (p *Policy) Rule(key Key) Rule {
	if i, ok := p.find(key); ok {
		return p.rules[i]
	}
	return nil
}

// Stamp returns who wrote the rule with a key, and when.
func (p *Policy) Stamp(key Key) Stamp {
	if i, ok := p.find(key); ok {
		return p.stamps[i].Value()
	}
	return Stamp{}
}

// RankName returns the definition of a rank, if it has one.
func (p *Policy) RankName(rank Rank) (RankName, bool) {
	name, ok := p.Rule(RankName{Rank: rank}.Key()).(RankName)
	return name, ok
}

// Change is the difference in one rule. Before is nil for a rule that was
// added, and After for one that was removed.
type Change struct{ Before, After Rule }

// Rule returns After, or Before if the rule was removed.
func (c Change) Rule() Rule { return cmp.Or(c.After, c.Before) }

// Diff returns the changes that turn one policy into another, in a stable order.
func Diff(before, after *Policy) []Change {
	var changes []Change
	for _, rule := range before.rules {
		if now := after.Rule(rule.Key()); now != rule {
			changes = append(changes, Change{rule, now})
		}
	}
	for _, rule := range after.rules {
		if before.Rule(rule.Key()) == nil {
			changes = append(changes, Change{After: rule})
		}
	}
	slices.SortFunc(changes, func(a, b Change) int { return a.Rule().Key().compare(b.Rule().Key()) })
	return changes
}
