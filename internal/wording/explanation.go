package wording

import (
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// steps words each step of a decision: when it passes the request on, and when it answers.
var steps = [...]struct{ passed, answered string }{
	permissions.StepOwnerOnly:    {"Not an owner-only command", "It is for the bot's owners alone"},
	permissions.StepGuildOnly:    {"Typed in a server", "It needs a server"},
	permissions.StepSysadmin:     {"Not a bot owner or sysadmin", "They are a bot owner or sysadmin"},
	permissions.StepMaintenance:  {"No maintenance", "The bot is in maintenance"},
	permissions.StepExempt:       {"The server's rules apply to it", "It is always allowed"},
	permissions.StepSubscription: {"The server is served", "The server has no running subscription"},
	permissions.StepServerOwner:  {"Not the server's owner", "They own the server"},
	permissions.StepSuspension:   {"Not suspended here", "A suspension decides"},
	permissions.StepChannel:      {"No channel rule keeps them out", "The channel's rule decides"},
	permissions.StepOverride:     {"No override applies", "An override decides"},
	permissions.StepRequirement:  {"No requirement matches", "A requirement decides"},
	permissions.StepUnconfigured: {"", "It is unconfigured, and that means closed"},
}

// Explanation says why someone can or cannot run a command, who may not be in the server.
func (n Names) Explanation(e analysis.Explanation, inServer bool) Embed {
	user, decision := phrase.User(e.Request.Member.ID), e.Decision
	embed := Embed{Title: "Why they can", Colour: Good}
	remedyHeading := "**The smallest change that stops them**"
	if decision.Allowed {
		embed.Say(fmt.Sprintf("%s can run %s.", user, n.Request(e.Request)))
	} else {
		embed.Title, embed.Colour = "Why they cannot", Careful
		embed.Say(fmt.Sprintf("%s cannot run %s. Their refusal has the code `%s`.", user, n.Request(e.Request), decision.Code))
		remedyHeading = "**The smallest change that lets them**"
	}
	if !inServer {
		embed.Say("They are not in the server, so this is how it would be if they joined.")
	}
	embed.Say(n.verdict(decision), "They have "+n.Rank(decision.Rank)+n.rankSource(e.RankSource)+".")
	embed.Say("", remedyHeading)
	embed.Say(n.remedies(e)...)
	embed.Say("", "**Steps consulted**", consulted(decision.Step))
	if len(e.Outweighed) > 0 {
		embed.Say("", "**Also matching, but outweighed**")
		embed.Say(phrase.Bullets(phrase.Each(e.Outweighed, n.Rule))...)
	}
	return embed
}

// Request names a request's command and place.
func (n Names) Request(r permissions.Request) string {
	return n.Command(r.Command) + n.In(analysis.ScopeOf(r.Place))
}

// consulted lists the steps up to the deciding one, on one line.
func consulted(last permissions.Step) string {
	var parts []string
	for step := permissions.StepOwnerOnly; step < last; step++ {
		parts = append(parts, fmt.Sprintf("(%d) %s", step, steps[step].passed))
	}
	return strings.Join(append(parts, fmt.Sprintf("**(%d) Decided here**", last)), " · ")
}

func (n Names) verdict(decision permissions.Decision) string {
	switch {
	case decision.Step == permissions.StepUnconfigured && decision.Allowed:
		return "**It is open to all unless a rule says otherwise.**"
	case decision.Rule == nil:
		return "**" + steps[decision.Step].answered + ".**"
	}
	return fmt.Sprintf("**%s:** %s, %s.", steps[decision.Step].answered, n.Rule(decision.Rule), n.Origin(decision.Rule))
}

func (n Names) rankSource(assignment *permissions.Assignment) string {
	switch {
	case assignment == nil:
		return ""
	case assignment.Subject.Role:
		return ", through " + n.Subject(assignment.Subject)
	}
	return " of their own" + phrase.Until(assignment.Expires)
}

func (n Names) remedies(e analysis.Explanation) []string {
	lines := phrase.Bullets(phrase.Each(e.Remedy, n.advice))
	if len(lines) == 0 {
		lines = append(lines, "None: this server's rules have no say in it.")
	}
	needs, _ := e.Decision.Rule.(permissions.Requirement)
	_, assignable := n.Policy.RankName(needs.Rank)
	switch code := e.Decision.Code; {
	case code == permissions.CodeRank && assignable:
		lines = append(lines, "- Or, more widely, give them "+n.Rank(needs.Rank)+" in `/config members` or `/config roles`.")
	case code == permissions.CodeRank, code == permissions.CodeUnconfigured:
		lines = append(lines, "- Or, more widely, set the rank it needs in `/config commands`.")
	}
	return lines
}

func (n Names) advice(change permissions.Change) string {
	if _, ok := change.Before.(permissions.Suspension); ok {
		return "Lift the suspension: " + n.Rule(change.Before) + "."
	}
	where := "In `/" + n.Catalog.Path(analysis.EditedBy(change.Rule())) + "`, "
	if change.After == nil {
		return where + "remove this: " + n.Rule(change.Before) + "."
	}
	return where + "set this: " + n.Rule(change.After) + "."
}
