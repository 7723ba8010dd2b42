package wording

import (
	"fmt"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
)

func (n Names) dm(c models.Case, colour Colour) Embed {
	return Embed{Title: "A message from " + phrase.Quote(n.Guild.Name, fullNameLength), Footer: fmt.Sprintf("Case #%d", c.Number), Colour: colour}
}

// CaseDM shows a case to the member, without the moderator's account.
func (n Names) CaseDM(c models.Case, signature string) Embed {
	embed := n.dm(c, Careful)
	embed.Say("You were " + n.action(c) + ".")
	switch {
	case c.Kind == models.CaseSuspend && c.ChannelID == 0:
		embed.Say("While it lasts, you cannot use this bot's commands in that server.")
	case c.Kind == models.CaseSuspend:
		embed.Say("While it lasts, you cannot write or use this bot's commands in that channel.")
	}
	embed.Say(n.inDM(Reason(c.Reason))...)
	if appeal := analysis.Appeal(n.Policy); appeal != "" && IsSanction(c.Kind) {
		embed.Say(n.inDM([]string{"**To appeal:** " + phrase.Reason(appeal)})...)
	}
	if n.ShowsMessage(c) {
		n.sayKeptMessage(&embed, c, asideLength)
	}
	signed := "\n— " + Signature(signature)
	embed.Lines = []string{phrase.Lines(embed.Lines, EmbedLength-phrase.Length(signed)-50), signed}
	return embed
}

// VoidDM tells a member that a case about them was a mistake.
func (n Names) VoidDM(c models.Case) Embed {
	name, _ := namesOf(c.Kind)
	embed := n.dm(c, Good)
	embed.Say(fmt.Sprintf("Case #%d (%s, %s) was a mistake. It is voided, and no longer counts.", c.Number, phrase.Fold(name), phrase.Time(c.OpenedAt.Time())))
	embed.Say(n.inDM(Reason(c.ClosingReason))...)
	return embed
}

// ReportClosedDM tells a reporter how their report ended, but not who ended it.
func (n Names) ReportClosedDM(c models.Case) Embed {
	outcome := "was resolved: the staff have dealt with it."
	if c.Closure == caseinfo.Dismissed {
		outcome = "was dismissed: the staff have looked at it, and will take no action."
	}
	embed := n.dm(c, neutral)
	embed.Say("Your report of " + n.named(c.UserID, c.UserName) + " " + outcome + " Thank you.")
	return embed
}
