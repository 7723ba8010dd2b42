package app

import "unicode/utf8"

// MaxReason is the most characters that the reason for an action holds.
const MaxReason = 1000

// CheckReason refuses a reason that is too long.
func CheckReason(reason string) error {
	if utf8.RuneCountInString(reason) > MaxReason {
		return Errorf("A reason can have at most %d characters.", MaxReason)
	}
	return nil
}

// RequireReason refuses a reason that is missing or too long.
func RequireReason(reason string) error {
	if reason == "" {
		return Errorf("Give a reason.")
	}
	return CheckReason(reason)
}
