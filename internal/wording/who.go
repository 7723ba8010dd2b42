package wording

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
)

// perLine is how many roles or members share a line.
const perLine = 10

// CommandAccess says who can run a command: in a few opening lines, and in a list
// that may take pages. There is no list where the server's rules have no say.
func (n Names) CommandAccess(access analysis.CommandAccess) (opening, list []string) {
	opening = []string{"**" + n.Request(access.Request) + "**"}
	switch {
	case access.DecidedAt != 0:
		return append(opening, answers[access.DecidedAt]+", so this server's rules have no say."), nil
	case access.Requirement != nil:
		opening = append(opening, "The requirement: "+n.Rule(*access.Requirement)+".")
	case !access.Request.Command.Open:
		opening = append(opening, "It is unconfigured here, so no rank opens it.")
	}
	list = slices.Concat(
		[]string{"", "**Let in**"},
		n.letIn("Ranks", access.Ranks), n.letIn("Roles", access.Roles), n.letIn("Named members", access.Members),
		[]string{fmt.Sprintf("- Always: the server's owner %s, and the bot's owners and sysadmins", phrase.User(n.Guild.Owner))},
	)
	if len(access.ShutOut) > 0 {
		list = slices.Concat(list, []string{"", "**Shut out**"}, phrase.Bullets(phrase.Each(access.ShutOut, n.Rule)))
	}
	return opening, list
}

func (n Names) letIn(label string, audiences []analysis.Audience) (lines []string) {
	if len(audiences) == 0 {
		return []string{"- " + label + ": none"}
	}
	for some := range slices.Chunk(audiences, perLine) {
		lines = append(lines, "- "+label+": "+n.Audiences(some, perLine))
	}
	return lines
}
