package channel

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

func (c channel) lock(in *ui.Input) error {
	length, err := ui.Duration(in.Context, "duration")
	if err != nil {
		return err
	}
	locked, err := c.actions.Lock(in, in.Actor, length, in.String("reason"))
	if err != nil {
		return err
	}
	inForce, until := locked.WritingInStep(), wording.LockEnd(length, locked.Ends)
	reply := wording.Embed{Title: wording.LockTitle(inForce), Colour: wording.Good}
	switch {
	case !inForce:
		reply.Say("Members may still be able to write here. Once the lock is in force, it lasts" + until + ".")
	case locked.Already:
		reply.Say("This channel was locked already. The lock now lasts" + until + ".")
	default:
		reply.Say("The lock covers this channel and its threads, and lasts" + until + ".")
	}
	reply.Say("Whoever locked it and those who may run `/unlock` here keep writing. Administrators bypass every lock.")
	if !locked.InStep() {
		reply.Say("Those whose overwrite Discord refuses may be silenced all the same.")
	}
	reply.Say(phrase.Each(locked.Gains, in.Names.ChannelChange)...)
	return showWithReport(in, reply, locked.Report)
}

func (c channel) unlock(in *ui.Input) error {
	report, err := c.actions.Unlock(in, in.Actor)
	if err != nil {
		return err
	}
	reply := wording.Embed{Title: wording.UnlockTitle(report.WritingInStep()), Colour: wording.Good}
	if report.WritingInStep() {
		reply.Say("What the lock changed is as it was before. If the channel has a rule, a mode or suspensions, those still apply.")
	}
	return showWithReport(in, reply, report)
}

func (c channel) suspend(in *ui.Input) error {
	request, err := in.SanctionRequest()
	if err != nil {
		return err
	}
	result, report, err := c.sanctions.SuspendInChannel(in, in.Actor, request)
	if err != nil {
		return err
	}
	reply := in.SanctionReply(result)
	reply.Say("It covers the channel and all its threads.")
	if result.Administrator {
		reply.Say("⚠️ They have Discord's Administrator permission, so they can go on writing. Only this bot's commands are closed to them here.")
	}
	return showWithReport(in, reply, report)
}

func (c channel) unsuspend(in *ui.Input) error {
	result, report, err := c.sanctions.UnsuspendInChannel(in, in.Actor, moderation.Request{User: in.ID("user")})
	if err != nil {
		return err
	}
	return showWithReport(in, in.SanctionReply(result), report)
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
