package permissions

// table is a map from IDs that can only grow. A decision looks up a dozen IDs
// and a policy has many tables of one or two, and for both a Go map costs
// several times as much. The zero value is empty.
type table[V any] struct {
	only  [1]slot[V] // all there is while slots is nil
	slots []slot[V]  // a power of two, at most half of them used; the rest have ID zero
	used  int
}

type slot[V any] struct {
	id    ID
	value V
}

// get returns the value under id, or the zero value.
func (t *table[V]) get(id ID) (value V) {
	if s := t.find(id); s.id == id {
		return s.value
	}
	return value
}

// lookUp returns the place of id's value, or nil. For ID zero it may be that of a zero value.
func (t *table[V]) lookUp(id ID) *V {
	if s := t.find(id); s.id == id {
		return &s.value
	}
	return nil
}

// at returns the place of id's value, which it adds if there is none. The
// pointer is good until the next call. id must not be zero.
func (t *table[V]) at(id ID) *V {
	if value := t.lookUp(id); value != nil {
		return value
	}
	if t.used > 0 && 2*t.used >= len(t.slots) {
		old := t.all()
		t.slots = make([]slot[V], 4*t.used)
		for _, s := range old {
			*t.find(s.id) = s
		}
	}
	s := t.find(id)
	s.id = id
	t.used++
	return &s.value
}

// all returns every slot, used or not.
func (t *table[V]) all() []slot[V] {
	if t.slots == nil {
		return t.only[:]
	}
	return t.slots
}

// find returns the slot where id is or would be. It hashes by the golden ratio, and
// probes linearly.
func (t *table[V]) find(id ID) *slot[V] {
	if t.slots == nil {
		return &t.only[0]
	}
	for i := uint(uint64(id) * 0x9e3779b97f4a7c15 >> 32); ; i++ {
		if s := &t.slots[i&uint(len(t.slots)-1)]; s.id == id || s.id == 0 {
			return s
		}
	}
}
