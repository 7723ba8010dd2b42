package permissions

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

// Draft is a policy in the middle of an edit.
type Draft struct {
	base    *Policy
	edited  map[Key]stamped // what differs from base; a rule that is gone is nil
	catalog *Catalog
	stamp   Stamp
	// rank is the editor's, to limit the denies and mark the suspensions that
	// they write. It is AboveAllRanks for one who bypasses the gate.
	rank, actingRank Rank
	imports          bool
	undoes           int64
}

// Base returns the policy as it was before the edit, read under the server's lock.
func (d *Draft) Base() *Policy { return d.base }

// Put adds rules, each in place of any with the same key. It returns a *Refusal
// for one that is malformed or could have no effect.
func (d *Draft) Put(rules ...Rule) error {
	for _, rule := range rules {
		if err := validateRule(rule); err != nil {
			return err
		}
		if rule = normalize(rule); d.base.Rule(rule.Key()) != rule {
			if err := d.checkEffect(rule); err != nil {
				return err
			}
		}
		d.set(rule)
	}
	return nil
}

func (d *Draft) checkEffect(rule Rule) error {
	if !Holds(rule, d.stamp.At) {
		return invalid("The rule would have no effect: it ends at %s, which has passed.", rule.Expiry().Format(time.DateTime+" MST"))
	}
	if pattern := rule.Key().Pattern; pattern != "" {
		return d.catalog.checkEffect(pattern)
	}
	return nil
}

func (d *Draft) set(rule Rule) {
	switch r := rule.(type) {
	case Override:
		if r.Effect == Deny && d.rank < AboveAllRanks && (r.Below == 0 || r.Below > d.rank) {
			r.Below = d.rank
		}
		rule = r
	case Suspension:
		// Extending a suspension must not put it within a junior's reach.
		if old := d.base.Rule(r.Key()); Holds(old, d.stamp.At) {
			r.IssuerRank = max(old.(Suspension).IssuerRank, d.actingRank)
		} else {
			r.IssuerRank = d.actingRank
		}
		rule = r
	}
	stamp := d.stamp
	if d.base.Rule(rule.Key()) == rule {
		stamp = d.base.Stamp(rule.Key())
	}
	put(&d.edited, rule.Key(), stamped{rule, stamp})
}

func (d *Draft) unset(key Key) { put(&d.edited, key, stamped{}) }

// rule returns the draft's rule with a key, or nil.
func (d *Draft) rule(key Key) Rule {
	if rule, edited := d.edited[key]; edited {
		return rule.Rule
	}
	return d.base.Rule(key)
}

// policy compiles the draft as the next version.
func (d *Draft) policy() *Policy {
	p := compileButPatterns(d.base.guild, d.base.version+1, d.rules())
	for key := range d.edited {
		if key.Pattern != "" {
			p.indexPatterns()
			return p
		}
	}
	p.patterns = d.base.patterns
	return p
}

// rules returns the draft's rules, in order of key.
func (d *Draft) rules() []stamped {
	var (
		base = d.base.stamped()
		all  = make([]stamped, 0, len(base)+len(d.edited))
		done int
	)
	for _, key := range slices.SortedFunc(maps.Keys(d.edited), Key.compare) {
		at, replaces := d.base.find(key)
		all, done = append(all, base[done:at]...), at+flag(replaces)
		if rule := d.edited[key]; rule.Rule != nil {
			all = append(all, rule)
		}
	}
	return append(all, base[done:]...)
}

// Remove takes away the rules that match, and what cannot stand without them:
// a rank's assignments, and a channel rule's participants. So that nothing opens,
// requirements keep the number of a removed rank, and a demotion to it goes on at rank 0.
func (d *Draft) Remove(match func(Rule) bool) {
	rules, gone := d.rules(), map[Key]bool{}
	for _, rule := range rules {
		if match(rule.Rule) {
			gone[rule.Key()] = true
			d.unset(rule.Key())
		}
	}
	var cutShort []Assignment // the temporary ranks that go only because their rank does
	for _, rule := range rules {
		switch r := rule.Rule.(type) {
		case Assignment:
			if gone[RankName{Rank: r.Rank}.Key()] && !gone[r.Key()] {
				if d.unset(r.Key()); r.Expires.After(d.stamp.At) {
					cutShort = append(cutShort, r)
				}
			}
		case Participant:
			if gone[ChannelRule{Channel: r.Channel}.Key()] {
				d.unset(r.Key())
			}
		}
	}
	for _, temporary := range cutShort {
		if permanent, _ := d.rule(Assignment{Subject: temporary.Subject}.Key()).(Assignment); permanent.Rank > temporary.Rank {
			temporary.Rank = 0
			d.set(temporary)
		}
	}
}

// Delete is Remove for the rule with a key.
func (d *Draft) Delete(key Key) {
	if key.kind != kindRank && key.kind != kindChannel { // nothing else takes others along
		d.unset(key)
		return
	}
	d.Remove(func(rule Rule) bool { return rule.Key() == key })
}

// Replace swaps all rules for the given ones, except suspensions and the
// subscription. It leaves out those that have expired. It is only for editors
// who bypass the gate.
func (d *Draft) Replace(rules []Rule) error {
	d.imports = true
	d.Remove(replaceable)
	for _, rule := range rules {
		if err := validateRule(rule); err != nil {
			return err
		}
		if !replaceable(rule) {
			return invalid("An import cannot hold suspensions or a subscription.")
		}
		if !Holds(normalize(rule), d.stamp.At) {
			continue
		}
		if err := d.Put(rule); err != nil {
			return err
		}
	}
	return nil
}

func replaceable(rule Rule) bool {
	kind := rule.Key().kind
	return kind != kindSuspension && kind != kindSubscription
}

// Revert takes back an earlier edit. It returns a *Refusal if any of that
// edit's rules has changed since. A rule that has expired meanwhile stays away.
func (d *Draft) Revert(entry Entry) error {
	d.undoes, d.imports = entry.Number, entry.Action == ActionImport
	if !entry.Undoable() {
		return invalid("Change %d cannot be undone here: suspensions and subscriptions have commands of their own.", entry.Number)
	}
	for _, change := range entry.Changes {
		key := change.Rule().Key()
		current := d.base.Rule(key)
		lapsed := current == nil && !Holds(change.After, d.stamp.At)
		if current != change.After && !lapsed {
			return &Refusal{Rule: current, Reason: fmt.Sprintf(
				"Change %d cannot be undone, because what it set has changed since. Undo the later change first, or make the edit by hand.", entry.Number)}
		}
		d.unset(key)
		if Holds(change.Before, d.stamp.At) {
			d.set(change.Before)
		}
	}
	return nil
}
