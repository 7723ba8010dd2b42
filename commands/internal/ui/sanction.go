package ui

import (
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

// ReasonOption returns the optional option "reason".
func ReasonOption(description string) Option { return Text("reason", description, app.MaxReason) }

// SanctionRequest reads the options that sanctions have in common.
func (in *Input) SanctionRequest() (moderation.Request, error) {
	length, err := Duration(in.Context, "duration")
	return moderation.Request{User: in.ID("user"), Reason: in.String("reason"), Silent: in.Bool("silent"), Duration: length}, err
}

var deliveries = map[moderation.Delivery]string{
	moderation.Delivered:        "They were told by DM.",
	moderation.Silenced:         "No DM was sent, as you asked.",
	moderation.NotInServer:      "No DM was sent: they are not in this server.",
	moderation.StillSending:     "The DM to them is slow, and may not arrive.",
	moderation.DMsClosed:        "The DM did not arrive: their DMs are closed.",
	moderation.RefusedByDiscord: "The DM did not arrive: Discord refused it.",
	moderation.Unanswered:       "The DM may not have arrived: Discord did not answer.",
}

// SanctionReply tells the caller what their sanction did.
func (in *Input) SanctionReply(result moderation.Result) wording.Embed {
	embed := in.Names.Sanction(result.Case)
	if result.Nth > 0 && wording.IsSanction(result.Case.Kind) {
		embed.Say(wording.Nth(result.Case.Kind, result.Nth))
	}
	if result.Case.Kind != models.CaseNote {
		embed.Say(Delivery(result.DM))
	}
	return embed
}

// Delivery says what became of a DM.
func Delivery(delivery moderation.Delivery) string { return deliveries[delivery] }
