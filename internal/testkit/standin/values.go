package standin

import (
	"fmt"
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

func must[T any](in map[snowflake.ID]*T, kind string, id snowflake.ID) *T {
	if in[id] == nil {
		panic(fmt.Sprintf("standin: there is no %s %s", kind, id))
	}
	return in[id]
}

// sorted converts a map's values, in the order of their IDs.
func sorted[V, T any](in map[snowflake.ID]V, convert func(V) T) []T {
	return each(slices.Sorted(maps.Keys(in)), func(id snowflake.ID) T { return convert(in[id]) })
}

// each converts a list. The result is never nil, so it is [] in JSON.
func each[V, T any](in []V, convert func(V) T) []T {
	out := make([]T, len(in))
	for i, v := range in {
		out[i] = convert(v)
	}
	return out
}

// without returns a filtered copy, leaving the list intact for the snapshots
// that share it.
func without[T any](list []T, drop func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(list), drop)
}

func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

func value[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}

func valueOr[T any](p *T, fallback T) T {
	if p == nil {
		return fallback
	}
	return *p
}
