// Package limits states how much a policy may hold. The store enforces these; forms
// and file readers know them too, so as to refuse early and say where.
package limits

const (
	// Rules bounds a server's rules, not counting suspensions.
	Rules = 10_000
	// Name is the characters in a rank's name.
	Name = 100
	// Note is the characters in a rank's description, an override's reason or the appeal text.
	Note = 500
)
