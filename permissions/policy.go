package permissions

import (
	"cmp"
	"slices"
	"time"
)

// Policy is the rules of one server, compiled for quick decisions. It never
// changes, so it is safe to share.
type Policy struct {
	guild   ID
	version int64
	rules   []Rule     // in order of key
	stamps  []stampRun // in the same order
	expires bool       // whether any decision depends on the time

	roleRanks    table[Rank]
	memberRanks  table[memberRanks]
	overridden   table[bool] // the members whom any override or appointment names
	serverWide   serverWide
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

// stampRun is the stamp of some rules in a row, as one edit leaves them.
type stampRun struct {
	Stamp
	last int // the position of the last of them
}

// NewPolicy compiles the rules of a server. Their order makes no difference. It
// returns a *Refusal if a rule is malformed or two have the same key.
func NewPolicy(guild ID, rules ...Rule) (*Policy, error) {
	all := make([]stamped, len(rules))
	for i, rule := range rules {
		if err := validateRule(rule); err != nil {
			return nil, err
		}
		all[i].Rule = rule
	}
	all = inOrder(all)
	for i := 1; i < len(all); i++ {
		if key := all[i].Key(); key == all[i-1].Key() {
			return nil, invalid("Two rules are about the same thing: %s.", key.slot())
		}
	}
	return compile(guild, 0, all), nil
}

// inOrder returns some rules in order of key.
func inOrder(rules []stamped) []stamped {
	keys, order := make([]Key, len(rules)), make([]int, len(rules))
	for i, rule := range rules {
		keys[i], order[i] = rule.Key(), i
	}
	slices.SortFunc(order, func(a, b int) int { return keys[a].compare(keys[b]) })
	sorted := make([]stamped, len(rules))
	for i, from := range order {
		sorted[i] = rules[from]
	}
	return sorted
}

// compile takes rules in order of key.
func compile(guild ID, version int64, rules []stamped) *Policy {
	p := compileButPatterns(guild, version, rules)
	p.indexPatterns()
	return p
}

// compileButPatterns leaves out the costliest part, which an edit can often take over.
func compileButPatterns(guild ID, version int64, rules []stamped) *Policy {
	p := &Policy{guild: guild, version: version, rules: make([]Rule, len(rules))}
	for i, rule := range rules {
		p.rules[i] = rule.Rule
		if i+1 == len(rules) || rule.Stamp != rules[i+1].Stamp {
			p.stamps = append(p.stamps, stampRun{rule.Stamp, i})
		}
		p.index(rule.Rule)
	}
	p.serverWide = indexServerWide(p.rules)
	return p
}

// stamped returns a copy of the rules, to change and compile again.
func (p *Policy) stamped() []stamped {
	rules := make([]stamped, 0, len(p.rules))
	for _, run := range p.stamps {
		for _, rule := range p.rules[len(rules) : run.last+1] {
			rules = append(rules, stamped{rule, run.Stamp})
		}
	}
	return rules
}

// Guild returns the server's ID, which is also that of its @everyone role.
func (p *Policy) Guild() ID { return p.guild }

// Version returns the number of the last edit that the policy includes.
func (p *Policy) Version() int64 { return p.version }

// Rules returns a policy's rules of type R, in a stable order. Rules[Rule]
// returns all. Expired ones are included until they are swept away.
func Rules[R Rule](p *Policy) []R {
	if all, wantsAll := any(p.rules).([]R); wantsAll {
		return slices.Clone(all)
	}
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
	position, ok := p.find(key)
	if !ok {
		return Stamp{}
	}
	i, _ := slices.BinarySearchFunc(p.stamps, position, func(run stampRun, position int) int { return run.last - position })
	return p.stamps[i].Stamp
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
	for old, now := before.rules, after.rules; len(old) > 0 || len(now) > 0; {
		switch {
		case len(old) > 0 && len(now) > 0 && old[0] == now[0]:
			old, now = old[1:], now[1:]
		case len(now) == 0 || len(old) > 0 && old[0].Key().compare(now[0].Key()) < 0:
			changes, old = append(changes, Change{Before: old[0]}), old[1:]
		case len(old) == 0 || old[0].Key() != now[0].Key():
			changes, now = append(changes, Change{After: now[0]}), now[1:]
		default:
			changes, old, now = append(changes, Change{old[0], now[0]}), old[1:], now[1:]
		}
	}
	return changes
}
