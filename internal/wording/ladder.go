package wording

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// Ladder says who has each rank and what it adds, in about length characters.
func (n Names) Ladder(ladder analysis.Ladder, length int) (lines []string) {
	const heading = 90 // a rank's name, and the words around the two lists
	each := length/(len(ladder.Ranks)+1) - heading
	if len(ladder.Unconfigured) > 0 {
		lines = append(lines, "**No rank is set**, so only the server's owner, and any exceptions below",
			"↳ "+phrase.Fit(n.commandNames(ladder.Unconfigured), each))
	}
	for _, rank := range ladder.Ranks {
		holders := n.holders(rank, each/3)
		adds := cmp.Or(phrase.Fit(n.commandNames(rank.Commands), each-phrase.Length(holders)), "no further commands")
		title := fmt.Sprint(rank.Rank)
		if name, defined := n.Policy.RankName(rank.Rank); defined {
			title += " · " + n.text(name.Name, 30)
		}
		lines = append(lines, "**"+title+"**: "+holders, "↳ "+adds)
	}
	return lines
}

func (n Names) holders(rank analysis.RankSummary, length int) string {
	if rank.Rank == 0 {
		return "everyone"
	}
	return cmp.Or(phrase.Fit(append(phrase.Each(rank.Roles, n.Subject), phrase.Each(rank.Members, n.Subject)...), length), "nobody has this rank")
}

// Needs sums up the ranks that some commands need: the one rank, or the range and the
// commands that differ from most.
func (n Names) Needs(ladder analysis.Ladder) string {
	const exceptions = 4
	ranks, closed := ladder.Ranks, len(ladder.Unconfigured)
	var text string
	switch {
	case len(ranks) == 0:
		return "unconfigured, so only the owner can run it"
	case len(ranks) == 1 && ranks[0].Rank == 0:
		text = "open to everyone"
	case len(ranks) == 1:
		text = "needs " + n.Rank(ranks[0].Rank)
	default:
		text = fmt.Sprintf("needs rank %d to %d", ranks[len(ranks)-1].Rank, ranks[0].Rank)
		usual := ranks[0]
		for _, rank := range ranks {
			if len(rank.Commands) > len(usual.Commands) {
				usual = rank
			}
		}
		var others []string
		for _, rank := range ranks {
			if rank.Rank != usual.Rank {
				others = append(others, fmt.Sprintf("%d for %s", rank.Rank, n.commands(rank.Commands, max(exceptions/(len(ranks)-1), 1))))
			}
		}
		text += fmt.Sprintf(" (%s; %d for the rest)", strings.Join(others, "; "), usual.Rank)
	}
	if closed > 0 {
		text += fmt.Sprintf(", but %d unconfigured", closed)
	}
	return text
}
