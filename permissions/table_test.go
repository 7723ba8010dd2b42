package permissions

import (
	"testing"

	"pgregory.net/rapid"
)

func TestATableAgreesWithAMap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ids := rapid.OneOf(rapid.Int64Range(1, 40), rapid.Int64Min(1))
		var got table[int]
		want := map[ID]int{}
		for _, id := range rapid.SliceOfN(ids, 0, 300).Draw(t, "added") {
			*got.at(ID(id))++
			want[ID(id)]++
		}
		for _, id := range append(rapid.SliceOf(ids).Draw(t, "others"), 0) {
			want[ID(id)] += 0 // so that it is looked up
		}
		for id, count := range want {
			if got.get(id) != count {
				t.Fatalf("ID %d has %d, want %d", id, got.get(id), count)
			}
		}
	})
}
