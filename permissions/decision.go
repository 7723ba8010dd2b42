package permissions

// Standing is what a user is, apart from any rank. All but Ordinary bypass a
// server's rules and may make any edit.
type Standing int

// The standings, from least to most.
const (
	Ordinary Standing = iota
	ServerOwner
	Sysadmin
	BotOwner
)

// Member is a user as one server sees them.
type Member struct {
	ID       ID
	Roles    []ID // without @everyone, which always applies
	Standing Standing
	// MinRank is a rank to assume on top of their assignments, for asking what
	// any holder of that rank could do.
	MinRank Rank
}

// Place is where a command is typed. For a thread, give its parent channel.
type Place struct {
	Channel  ID
	Category ID
}

// In reports whether the place lies within a rule's scope.
func (p Place) In(scope ID) bool { return scope == 0 || scope == p.Channel || scope == p.Category }

// Request asks whether a member may run a command in a place.
type Request struct {
	Command Command
	Member  Member
	Place   Place

	DM                bool // typed outside any server
	Maintenance       bool // the bot is in maintenance
	NeedsSubscription bool // the bot serves only subscribed servers
}

// Code names the cause of a refusal. It is the same in replies, logs and metrics.
type Code string

// The refusal codes.
const (
	CodeOwnerOnly    Code = "owner-only"
	CodeGuildOnly    Code = "guild-only"
	CodeMaintenance  Code = "maintenance"
	CodeSubscription Code = "subscription"
	CodeSuspended    Code = "suspended"
	CodeChannel      Code = "channel"
	CodeOverride     Code = "override"
	CodeRank         Code = "rank"
	CodeUnconfigured Code = "unconfigured"
	CodeUnavailable  Code = "unavailable" // the policy could not be loaded
	CodeAuthority    Code = "authority"   // an edit is beyond its editor
	CodeTarget       Code = "target"      // a member is beyond the one acting on them
)

// Step is one of the questions that a decision asks, in this order.
type Step int

// The steps of a decision. The first that answers decides.
const (
	StepOwnerOnly Step = iota + 1
	StepGuildOnly
	StepSysadmin
	StepMaintenance
	StepExempt
	StepSubscription
	StepServerOwner
	StepSuspension
	StepChannel
	StepOverride
	StepRequirement
	StepUnconfigured
)

// Decision is the answer to a Request, with its cause. The zero value refuses.
type Decision struct {
	Allowed bool
	Code    Code // empty when allowed
	Step    Step // the step that answered, or that lacked the policy
	Rule    Rule // the rule that decided, if one did
	Rank    Rank // the member's rank; 0 without a policy
}
