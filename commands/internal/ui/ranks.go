package ui

import "github.com/rankgate/rankgate/permissions"

// The ranks that Quick setup suggests for commands, by their default names.
const (
	JuniorModerator permissions.Rank = 2
	Moderator       permissions.Rank = 3
	Administrator   permissions.Rank = 5
)
