package channel

import (
	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/overwrites"
)

func (c channel) suspend(scene *ui.Scene) error {
	// The member is about to be told that they cannot write, which had better be so.
	if obstacle := c.keeper.Obstacle(scene.Server, here(scene), scene.ID("user")); obstacle != "" {
		return bot.Errorf("Nobody was suspended. %s", obstacle)
	}
	panel, err := c.desk.Suspend(scene, here(scene).ID)
	if err != nil {
		return err
	}
	panel.Say("It covers the channel and all its threads. " + bypass)
	return c.showSynced(scene, panel)
}

func (c channel) unsuspend(scene *ui.Scene) error {
	panel, err := c.desk.Unsuspend(scene, here(scene).ID)
	if err != nil {
		return err
	}
	return c.showSynced(scene, panel)
}

// showSynced brings the channel in step with an edit, and replies. The edit
// stands whatever happens here, and has left a job that syncs too.
func (c channel) showSynced(scene *ui.Scene, panel ui.Panel) error {
	report, err := c.keeper.Sync(scene, scene.Guild(), here(scene).ID)
	if err != nil {
		c.Log.Warn("cannot sync a channel after a suspension", "guild", scene.Guild(), "error", err)
		report = overwrites.Report{Problem: "The bot could not reach its database."}
	}
	return withReport(panel, report).Show(scene.Context)
}
