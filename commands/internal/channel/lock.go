package channel

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

const unannounced = "⚠️ The bot could not announce this there. It needs to be allowed to send messages."

// place names where a command acts, for its caller.
func place(in *ui.Input, isThread bool) string {
	switch named := in.ID("channel"); {
	case named != 0 && isThread:
		return "the thread <#" + named.String() + ">"
	case named != 0:
		return in.Names.Channel(named)
	case isThread:
		return "this thread"
	}
	return "this channel"
}

func (c channel) lock(in *ui.Input) error {
	length, err := ui.Duration(in.Context, "duration")
	if err != nil {
		return err
	}
	locked, err := c.actions.Lock(in, in.Actor, in.ID("channel"), length, in.String("reason"))
	if err != nil {
		return err
	}
	where, until := place(in, locked.Thread), wording.LockEnd(length, locked.Ends)
	reply := wording.Embed{Title: locked.Title(), Colour: wording.Good}
	switch {
	case !locked.WritingInStep():
		reply.Say("Members may still be able to write in " + where + ". Once the lock is in force, it lasts" + until + ".")
	case locked.Already:
		reply.Say(phrase.Sentence(where+" was locked already") + " The lock now lasts" + until + ".")
	case locked.Thread:
		reply.Say("The lock covers only " + where + ", and lasts" + until + ".")
	default:
		reply.Say("The lock covers " + where + " and its threads, and lasts" + until + ".")
	}
	if locked.Thread {
		reply.Say("Only those with Discord's Manage Threads can write there now. From elsewhere, `/unlock` takes the thread as its `channel`.")
	} else {
		reply.Say("Whoever locked it and those who may run `/unlock` there keep writing. Administrators bypass every lock.")
	}
	if !locked.InStep() {
		reply.Say("Those whose overwrite Discord refuses may be silenced all the same.")
	}
	reply.Say(phrase.Each(locked.Gains, in.Names.ChannelChange)...)
	if locked.Unannounced {
		reply.Say(unannounced)
	}
	return showWithReport(in, reply, locked.Report)
}

func (c channel) unlock(in *ui.Input) error {
	unlocked, err := c.actions.Unlock(in, in.Actor, in.ID("channel"))
	if err != nil {
		return err
	}
	reply := wording.Embed{Title: unlocked.Title(), Colour: wording.Good}
	if unlocked.WritingInStep() {
		reply.Say("What the lock changed in " + place(in, unlocked.Thread) + " is as it was before. " +
			"If the channel has a rule, a mode or suspensions, those still apply.")
	}
	if unlocked.Unannounced {
		reply.Say(unannounced)
	}
	return showWithReport(in, reply, unlocked.Report)
}

// showWithReport adds to a reply what is left to do in Discord, if anything is.
func showWithReport(in *ui.Input, reply wording.Embed, report channels.Report) error {
	if !report.InStep() {
		left := ""
		if report.Left > 0 {
			left = ", with " + phrase.Count(report.Left, "change") + " left"
		}
		reply.Colour = wording.Careful
		reply.Say("", "**The channel's permissions are not in step yet"+left+".** "+in.Names.Obstacles(report.Obstacles)+" The bot keeps trying.")
	}
	return in.Show(reply)
}
