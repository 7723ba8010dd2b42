package permissions

import "hash/maphash"

// serverWide finds server-wide requirements. Most servers have one for each command and
// few other rules, so it is a hash table of mere positions among the policy's rules,
// where a map would take several times the room.
type serverWide struct {
	seed  maphash.Seed
	slots []int32 // a position plus one, or zero; at most two thirds are used
}

func indexServerWide(rules []Rule) serverWide {
	var positions []int
	for i, rule := range rules {
		if r, ok := rule.(Requirement); ok && r.Scope == 0 {
			positions = append(positions, i)
		}
	}
	size := 1
	for 3*len(positions) > 2*size {
		size *= 2
	}
	index := serverWide{maphash.MakeSeed(), make([]int32, size)}
	for _, i := range positions {
		*index.find(rules, rules[i].(Requirement).Pattern) = int32(i + 1)
	}
	return index
}

// narrowest returns the requirement with the narrowest pattern that covers name, or nil.
func (s serverWide) narrowest(rules []Rule, name Pattern) Rule {
	for ; name != "" && len(s.slots) > 0; name = name.parent() {
		if slot := *s.find(rules, name); slot != 0 {
			return rules[slot-1]
		}
	}
	return nil
}

// find returns the slot that holds a pattern's requirement, or else the free one where it belongs.
func (s serverWide) find(rules []Rule, pattern Pattern) *int32 {
	for i := maphash.String(s.seed, string(pattern)); ; i++ {
		slot := &s.slots[i&uint64(len(s.slots)-1)]
		if *slot == 0 || rules[*slot-1].(Requirement).Pattern == pattern {
			return slot
		}
	}
}
