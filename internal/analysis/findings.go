package analysis

import (
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/permissions"
)

// Finding is something that makes no sense or will not work: one of the types below.
type Finding interface {
	// Harmless tells a note from a problem.
	Harmless() bool
}

// SplitFindings tells problems from notes.
func SplitFindings(findings []Finding) (problems, notes []Finding) {
	for _, finding := range findings {
		if finding.Harmless() {
			notes = append(notes, finding)
		} else {
			problems = append(problems, finding)
		}
	}
	return problems, notes
}

type (
	problem struct{}
	note    struct{}
)

func (problem) Harmless() bool { return false }
func (note) Harmless() bool    { return true }

// Findings about the rules.
type (
	// OpenCommand is a command for staff that everyone can run.
	OpenCommand struct {
		problem
		Command permissions.Command
		Where   Where
		Rule    permissions.Rule // the one that lets them, if any
	}

	// OpenSecret is a secret channel whose rule keeps nobody out.
	OpenSecret struct {
		problem
		Channel permissions.ID
	}

	// UnconfiguredCommands have no rank set, so that only the owner can run them.
	UnconfiguredCommands struct {
		problem
		Commands []permissions.Command
	}

	// UnreachedCommands have a rank set, but no role or member gets through.
	UnreachedCommands struct {
		problem
		Commands []permissions.Command
	}

	// IdleRule is a rule that never decides anything.
	IdleRule struct {
		note
		Rule permissions.Rule
		Why  IdleCause
	}

	// UnheldRanks are defined, but assigned to nobody.
	UnheldRanks struct {
		note
		Ranks []permissions.Rank
	}
)

// IdleCause is why a rule never decides anything.
type IdleCause int

// The ways to be idle.
const (
	NamesWhatIsGone IdleCause = iota
	EveryoneHasRank
	NoSuchCommand
	AlwaysSetAside
)

// Findings about Discord.
type (
	// MissingPermissions are what the bot's role lacks for some commands.
	MissingPermissions struct {
		problem
		Missing  guilds.Permissions
		Commands []permissions.Command
	}

	// RolesAboveBot keep the bot from acting on their members. The highest is first.
	RolesAboveBot struct {
		problem
		Roles []permissions.Subject
	}

	// BlockedByIntegration is some commands that the rules allow, and that Discord's own
	// command permissions keep from some people, or out of some channels.
	BlockedByIntegration struct {
		problem
		Commands []permissions.Command
		Who      []Audience
		Channels []permissions.ID
	}

	// NoAuditLog says that the bot cannot see what others do in Discord.
	NoAuditLog struct{ note }

	// NoLogChannel says that none is chosen.
	NoLogChannel struct{ note }

	// MissingLogChannel says that the chosen one is gone.
	MissingLogChannel struct{ problem }

	// UnwritableLogChannel is one where the bot lacks some permissions.
	UnwritableLogChannel struct {
		problem
		Channel permissions.ID
		Missing guilds.Permissions
	}

	// PublicLogChannel is one that everyone can read.
	PublicLogChannel struct {
		problem
		Channel permissions.ID
	}

	// OutOfStep is a channel whose overwrites are not what its layers need.
	OutOfStep struct {
		problem
		Channel   permissions.ID
		Obstacles []overwrites.Obstacle // none if a sync should simply work
	}

	// UnsyncedChannels would follow their categories, if it were not for their rules.
	UnsyncedChannels struct {
		note
		Channels []permissions.ID
	}
)
