package permissions

import "math/bits"

// table is a map from IDs that can only grow. A decision looks up a dozen IDs
// and a policy has many tables of one or two, and for both a Go map costs
// several times as much. The zero value is empty.
type table[V any] struct {
	slots []slot[V] // at most half are used; those that are not have ID zero
	used  int
}

type slot[V any] struct {
	id    ID
	value V
}

// get returns the value under id, or the zero value.
func (t *table[V]) get(id ID) (value V) {
	if t.used == 0 {
		return value
	}
	return t.find(id).value
}

// at returns the place of id's value, which it adds if there is none. The
// pointer is good until the next call. id must not be zero.
func (t *table[V]) at(id ID) *V {
	if 2*t.used >= len(t.slots) {
		old := t.slots
		t.slots = make([]slot[V], max(2, 2*len(old)))
		for _, s := range old {
			*t.find(s.id) = s
		}
	}
	s := t.find(id)
	if s.id == 0 {
		s.id = id
		t.used++
	}
	return &s.value
}

// find returns the slot that holds id, or else the free one where it belongs.
// It hashes by the golden ratio, and probes linearly.
func (t *table[V]) find(id ID) *slot[V] {
	size := uint64(len(t.slots)) // a power of two
	for i, _ := bits.Mul64(uint64(id)*0x9e3779b97f4a7c15, size); ; i = (i + 1) & (size - 1) {
		if s := &t.slots[i]; s.id == id || s.id == 0 {
			return s
		}
	}
}
