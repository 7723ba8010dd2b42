package demo

import (
	"context"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// step is a step of the guide. Its words are in page/guide.js.
type step string

const (
	stepRefusal  step = "refusal"
	stepSetup    step = "setup"
	stepKick     step = "kick"
	stepExplain  step = "explain"
	stepUndo     step = "undo"
	stepMode     step = "mode"
	stepSlowmode step = "slowmode"
	stepPanel    step = "panel"
)

// follow ticks off the steps that have happened, going by a finished exchange
// and by the audit logs of the bot and of Discord.
func (w *world) follow(ctx context.Context, e exchange) error {
	entries, _, err := w.parts.Policies.Audit(ctx, permissions.AuditQuery{Guild: w.guild, Limit: 5})
	if err != nil {
		return err
	}
	var steps []step
	for s, happened := range map[step]bool{
		stepRefusal: strings.HasPrefix(e.reply.Footer(), "denied: "),
		stepSetup:   slices.ContainsFunc(entries, func(e permissions.Entry) bool { return e.Action == "quick setup" }),
		stepKick:    slices.ContainsFunc(w.discord.AuditLog(w.guild), func(e standin.AuditEntry) bool { return e.Action == standin.AuditKick }),
		// An explanation mentions the member; a refusal or an error does not.
		stepExplain:  e.command == "/access explain" && e.reply.Footer() == "" && strings.Contains(e.reply.Text(), "<@"),
		stepUndo:     slices.ContainsFunc(entries, func(e permissions.Entry) bool { return e.Undoes != 0 }),
		stepMode:     slices.ContainsFunc(entries, func(e permissions.Entry) bool { return e.Action == "channel mode" }),
		stepSlowmode: e.command == "/slowmode" && e.User == w.channelHelper && e.Channel == w.staffed && w.discord.Channel(w.staffed).Slowmode > 0,
		stepPanel:    e.command == "/config web" && strings.Contains(e.reply.Text(), remote.SignInPath),
	} {
		if happened {
			steps = append(steps, s)
		}
	}
	w.client.tick(steps)
	return nil
}
