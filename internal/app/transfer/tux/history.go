package tux

import (
	"slices"

	"github.com/rankgate/rankgate/permissions"
)

// An author is who last set or removed a rule.
type author int

const (
	nobody author = iota
	anImport
	anAdmin
)

// history reads an audit log, newest first, for the author of every rule and the
// version of the policy. The policy alone cannot tell removed from never set.
//
// Undoing an admin's edit hands a rule back to the import. Undoing an import is
// an admin's edit like any other.
func history(entries []permissions.Entry) (authors map[permissions.Key]author, version int64) {
	type write struct {
		entry int64
		key   permissions.Key
	}
	authors = map[permissions.Key]author{}
	tookOver := map[write]bool{}
	for _, entry := range slices.Backward(entries) {
		version = entry.Number
		for _, change := range entry.Changes {
			key := change.Rule().Key()
			if entry.Action == action && entry.Undoes == 0 || tookOver[write{entry.Undoes, key}] {
				authors[key] = anImport
			} else {
				tookOver[write{entry.Number, key}] = authors[key] == anImport
				authors[key] = anAdmin
			}
		}
	}
	return authors, version
}
