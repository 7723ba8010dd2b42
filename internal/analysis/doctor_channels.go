package analysis

import "github.com/rankgate/rankgate/permissions"

// ExamineChannels checks each channel's overwrites against its rule, mode, lock and suspensions.
func (a Analyzer) ExamineChannels(p *permissions.Policy) (findings []Finding) {
	planner, everyone := a.planner(p), a.person(permissions.RoleSubject(a.Server.ID))
	var unsynced []permissions.ID
	for _, channel := range a.Server.Channels {
		r := a.resolve(planner, a.Records.Of(channel))
		rule, ruled := ChannelRule(p, channel.ID)
		mode, closed := Mode(p, channel.ID)
		if (rule.Read > 0 || mode.Secret) && !channel.Hidden && everyone.can(Reading, a.Server.ID, r.Wanted) {
			findings = append(findings, OpenSecret{Channel: channel.ID})
		}
		if r.OutOfStep() {
			_, obstacles := r.Reachable()
			findings = append(findings, OutOfStep{Channel: channel.ID, Obstacles: obstacles})
		}
		if (ruled || closed) && !channel.Hidden && a.followsCategory(channel, r.Original) && !a.followsCategory(channel, r.Wanted) {
			unsynced = append(unsynced, channel.ID)
		}
	}
	if len(unsynced) > 0 {
		findings = append(findings, UnsyncedChannels{Channels: unsynced})
	}
	return findings
}
