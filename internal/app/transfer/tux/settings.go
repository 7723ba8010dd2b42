package tux

import "github.com/rankgate/rankgate/permissions"

// settings are a server's row of guild_config. What is not set is zero.
type settings struct{ modLog, reportLog, jailRole permissions.ID }

// settings makes Tux's mod log the log channel, and lists the rest.
func (m *move) settings() {
	if m.tux.unread[configTable] {
		return
	}
	tux := m.tux.settings
	rule := permissions.LogChannel{Channel: tux.modLog}
	what := "the mod log channel " + tux.modLog.String()
	switch current := m.base.Rule(rule.Key()); {
	case tux.modLog != 0:
		if m.vacant(what, rule) && m.put(what, rule) && tux.reportLog != tux.modLog {
			m.note("members' reports also go to the log channel %s, so check who can read it", tux.modLog)
		}
	case current != nil && m.authors[rule.Key()] == anImport:
		m.remove(current, "the log channel: Tux has no mod log any more")
	}
	if tux.reportLog != 0 && tux.reportLog != tux.modLog {
		m.skip("the report log channel %s: rankgate has one log channel for everything", tux.reportLog)
	}
	if tux.jailRole != 0 {
		m.skip("the jail role %s: rankgate has no jail", tux.jailRole)
	}
}
