package permissions

import "context"

// The part of authority about a channel's staff and mode. A channel's owner acts by
// their appointment; anyone else must be able to set the channel's rule.

// owns reports whether the editor is a channel's owner, if only for a while.
func (a *authority) owns(channel ID) bool {
	return a.before.Appointed(a.editor.ID, channel, a.now) == StaffOwner
}

// ownsForGood reports whether they will also stay so.
func (a *authority) ownsForGood(channel ID) bool {
	return a.owns(channel) && a.before.Appointed(a.editor.ID, channel, endOfTime()) == StaffOwner
}

// staffLevelAtStake returns the most that a member is in a channel, before or after the
// edit, now or later. Ending a temporary appointment brings back the one beneath it.
func (a *authority) staffLevelAtStake(member, channel ID) StaffLevel {
	return max(
		a.before.Appointed(member, channel, a.now), a.before.Appointed(member, channel, endOfTime()),
		a.after.Appointed(member, channel, a.now), a.after.Appointed(member, channel, endOfTime()),
	)
}

// checkStaff judges a change to what a member is in a channel, as an appointment or as
// a participant by name.
func (a *authority) checkStaff(ctx context.Context, member, channel ID, added bool) error {
	level, subject := a.staffLevelAtStake(member, channel), MemberSubject(member)
	byOwner := a.ownsForGood(channel) && level < StaffOwner
	if !byOwner {
		if err := a.checkChannel(channel); err != nil {
			return a.notByOwner(channel, err)
		}
		if err := a.checkSubject(ctx, subject); err != nil {
			return err
		}
	}
	for _, command := range a.catalog.Governed(channelModule) {
		if !level.gives(command.Name) {
			continue
		}
		if err := a.checkCommands(command.Name, channel, a.cannotRun); err != nil {
			return err
		}
	}
	if !added {
		return nil
	}
	return a.checkExemption(ctx, subject, channel, byOwner)
}

// notByOwner tells a channel's owner why their appointment is not enough. Anyone else
// gets the refusal as it is.
func (a *authority) notByOwner(channel ID, refusal error) error {
	switch {
	case a.ownsForGood(channel):
		return beyond("A channel's owner appoints and removes its helpers and participants. Only someone who may set the channel's rule appoints and removes owners.")
	case a.owns(channel):
		return beyond("Your appointment as this channel's owner expires, so it lets you appoint nobody.")
	}
	return refusal
}

func (a *authority) checkMode(channel ID) error {
	if a.owns(channel) {
		return nil
	}
	return a.checkChannel(channel)
}
