package channel

import (
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/moderation"
)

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
