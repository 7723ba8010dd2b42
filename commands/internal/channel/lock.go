package channel

import (
	"cmp"
	"errors"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/overwrites"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

func (c channel) lock(scene *ui.Scene) error {
	if err := c.lockable(scene); err != nil {
		return err
	}
	ends, err := ui.Expiry(scene.Context, scene.Now)
	if err != nil {
		return err
	}
	reason, err := sanction.Reason(scene, false)
	if err != nil {
		return err
	}
	denial := c.Require(scene.Policy, overwrites.UnlockCommand, scene.Caller, scene.Request().Place)
	locked, err := c.keeper.Lock(scene, overwrites.Locking{
		Guild: scene.Guild(), Channel: scene.Channel(), Locker: scene.Caller.ID, Ends: ends, Reason: auditReason(scene, reason),
		MayShorten: denial == nil,
	})
	if errors.Is(err, overwrites.ErrShortens) {
		return denial
	}
	if err != nil {
		return err
	}

	until := cmp.Or(phrase.Until(ends), " until someone runs `/unlock`")
	panel := ui.Panel{Title: "Channel locked", Colour: ui.Good}
	did := "locked"
	switch {
	case locked.Problem != "":
		panel.Title, did = "The lock is not in full force yet", "asked to lock"
		panel.Say("Members may still be able to write here. Once the lock is in force, it lasts" + until + ".")
	case locked.Already:
		panel.Say("This channel was locked already. The lock now lasts" + until + ".")
	default:
		panel.Say("The lock covers this channel and its threads, and lasts" + until + ".")
	}
	panel.Say("Whoever locked it and those who may run `/unlock` here keep writing. " + bypass)
	c.post(scene, panel.Title, did, until, reason)
	return withReport(panel, locked.Report).Show(scene.Context)
}

// lockable refuses a lock that would do nothing, or more than was asked.
func (c channel) lockable(scene *ui.Scene) error {
	if inThread(scene) {
		return bot.Errorf("A thread has no permissions of its own, so nothing was locked. Use Discord's **Lock Thread** on it, "+
			"or run `/lock` in %s, which locks that channel with all its threads.", scene.Names.Channel(here(scene).ID))
	}
	if c.keeper.SparesEveryone(scene.Server, scene.Policy, here(scene)) {
		return bot.Errorf("Those who may run `/unlock` keep writing, and here that is everyone, so a lock would stop nobody. " +
			"Require a rank for `/unlock` in `/config commands`.")
	}
	if obstacle := c.keeper.Obstacle(scene.Server, here(scene)); obstacle != "" {
		return bot.Errorf("Nothing was locked. %s", obstacle)
	}
	return nil
}

func (c channel) unlock(scene *ui.Scene) error {
	if inThread(scene) {
		return bot.Errorf("The bot locks channels, not threads. To lift a lock on %s and all its threads, run `/unlock` there.",
			scene.Names.Channel(here(scene).ID))
	}
	report, err := c.keeper.Unlock(scene, scene.Guild(), scene.Channel(), auditReason(scene, ""))
	if errors.Is(err, overwrites.ErrNotLocked) {
		return bot.Errorf("The bot has no lock on this channel. If members cannot write, see `/config channels` and the channel's own permissions.")
	}
	if err != nil {
		return err
	}
	panel := ui.Panel{Title: "Channel unlocked", Colour: ui.Good}
	if report.Problem == "" {
		panel.Say("What the lock changed is as it was before. A channel rule or a suspension still applies.")
	} else {
		panel.Title = "The lock is not fully lifted yet"
	}
	c.post(scene, panel.Title, "unlocked", "", "")
	return withReport(panel, report).Show(scene.Context)
}
