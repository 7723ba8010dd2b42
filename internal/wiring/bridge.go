package wiring

// Bridge lets the public bot.Bot carry its Parts to package commands without
// exporting them: it embeds a Bridge under an unexported alias, and Of takes them out.
type Bridge struct{ carried *Parts }

// NewBridge returns a bridge to some parts.
func NewBridge(parts *Parts) Bridge { return Bridge{parts} }

func (b Bridge) parts() *Parts { return b.carried }

// Of returns the Parts of a value that embeds a Bridge.
func Of(holder interface{ parts() *Parts }) *Parts { return holder.parts() }
