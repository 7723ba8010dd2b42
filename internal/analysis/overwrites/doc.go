// Package overwrites works out who can read and write in a channel. It sends nothing.
//
// A channel has layers: a suspension beats a lock, which beats the mode, which beats
// the rule. [Planner.Resolve] lays them over the channel's own overwrites, and
// [Set.Permissions] applies Discord's arithmetic to the result. Previews, authority,
// the doctor and the sync all go through those two, so what the bot says is what happens.
//
// The channel's own overwrites are the live ones with their baselines put back. So the
// same computation starts a change, finishes an interrupted one, and repairs drift.
package overwrites
