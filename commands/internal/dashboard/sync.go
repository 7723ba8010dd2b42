package dashboard

import (
	"slices"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const syncingLater = "The bot is updating the channel permissions in Discord. `/config doctor` shows any that are left."

// syncChannels brings Discord in step with the channel rules that changed. The
// edit's job does the same, should this fail or they be many.
func (v *visit) syncChannels(changes []permissions.Change) {
	var ids []permissions.ID
	for _, change := range changes {
		if id := change.Rule().Key().Scope; analysis.Screen(change.Rule()) == channelsScreen && !slices.Contains(ids, id) {
			ids = append(ids, id)
		}
	}
	if len(ids) > fewCalls {
		v.notice.Say(syncingLater)
		return
	}
	for _, id := range ids {
		v.syncChannel(id)
	}
}

// warnOfStuckChannels says where Discord will not follow a change of ranks, so
// that nobody takes a demotion to have closed a secret channel when it has not.
func (v *visit) warnOfStuckChannels(o permissions.Outcome) {
	if !slices.ContainsFunc(o.Changes, func(c permissions.Change) bool { _, ok := c.Rule().(permissions.Assignment); return ok }) {
		return
	}
	troubles, _ := v.d.keeper.Troubles(v, v.Server, o.After) // the edit is saved, and its job reports too
	var stuck []string
	for _, trouble := range troubles {
		if trouble.Obstacle != "" {
			stuck = append(stuck, v.Names.Channel(trouble.Channel))
		}
	}
	if len(stuck) > 0 {
		v.notice.Colour = ui.Careful
		v.notice.Say("⚠️ The bot cannot update the permissions of " + phrase.Fit(stuck, 100) + ". `/config doctor` says why.")
	}
}

// syncChannel adds to the notice how it went.
func (v *visit) syncChannel(id permissions.ID) {
	switch report, err := v.d.keeper.Sync(v, v.Guild(), id); {
	case err != nil:
		v.d.Log.Warn("cannot update a channel's permissions", "guild", v.Guild(), "channel", id, "error", err)
		v.notice.Say(syncingLater)
	case report.Problem != "":
		v.notice.Colour = ui.Careful
		v.notice.Say("⚠️ Discord is not in step yet. " + report.Problem)
	default:
		v.notice.Say("Discord's permissions for " + v.Names.Channel(id) + " are in step. Administrators bypass them.")
	}
}
