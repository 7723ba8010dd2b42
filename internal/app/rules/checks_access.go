package rules

import (
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// checkAccess refuses an edit that lets anyone into a channel which the actor cannot
// read, or that shuts anyone of their rank or above out of a channel.
func (r *review) checkAccess(actor app.Actor, o permissions.Outcome, effect analysis.ChannelEffect) error {
	names := actor.Names().Plain()
	readable := map[permissions.ID]bool{}
	for _, change := range effect.All() {
		for _, channel := range change.Channels {
			if !change.Gain || readable[channel] {
				continue
			}
			if !r.analyzer.Reads(actor.Policy, actor.Member, channel) {
				return app.Refuse(permissions.CodeAuthority, "That would let others into %s, which you cannot read yourself "+
					"(what expires does not count).", names.Channel(channel))
			}
			readable[channel] = true
		}
	}
	if err := r.checkCommandsOpened(actor, o, effect); err != nil {
		return err
	}
	rank := min(actor.Rank(), analysis.PermanentRank(actor.Policy, actor.Member))
	if who, channel := r.analyzer.ShutOut(o.Before, o.After, effect.Affected, rank); channel != 0 {
		return app.Refuse(permissions.CodeAuthority, "That would shut %s out of %s, and you can shut out only those below your own rank.",
			names.Audiences([]analysis.Audience{who}, 1), names.Channel(channel))
	}
	return nil
}

// checkCommandsOpened refuses to let anyone into a channel where they would get a
// command that the actor cannot run there.
func (r *review) checkCommandsOpened(actor app.Actor, o permissions.Outcome, effect analysis.ChannelEffect) error {
	for _, change := range effect.All() {
		if !change.Gain || change.Denied {
			continue
		}
		for _, channel := range change.Channels {
			for _, command := range r.analyzer.OnlyRunIn(o.After, change.Who, channel) {
				if !r.analyzer.Runs(o.Before, actor.Member, command, channel) {
					names := actor.Names().Plain()
					return app.Refuse(permissions.CodeAuthority, "That would let others run %s in %s, where you cannot run it yourself.",
						names.Command(command), names.Channel(channel))
				}
			}
		}
	}
	return nil
}
