// Package fold says when two names that people typed are the same.
package fold

import "strings"

// Name returns text without its differences of case and spacing.
func Name(text string) string { return strings.ToLower(strings.Join(strings.Fields(text), " ")) }
