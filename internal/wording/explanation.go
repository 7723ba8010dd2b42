package wording

import (
	"fmt"
	"strings"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// answers says why a step decides, where no rule does.
var answers = map[permissions.Step]string{
	permissions.StepOwnerOnly:    "It is for the bot's owners alone",
	permissions.StepGuildOnly:    "It works only in a server",
	permissions.StepSysadmin:     "They are a bot owner or sysadmin, whom no rule binds",
	permissions.StepMaintenance:  "The bot is in maintenance",
	permissions.StepExempt:       "It is always allowed",
	permissions.StepSubscription: "The server has no running subscription",
	permissions.StepServerOwner:  "They own the server, so no rule binds them",
	permissions.StepUnconfigured: "Nobody has set a rank for it, and an unconfigured command is closed",
}

// Explanation says why someone can or cannot run a command, who may not be in the server.
func (n Names) Explanation(e analysis.Explanation, inServer bool) Embed {
	user, request, decision := phrase.User(e.Request.Member.ID), n.Request(e.Request), e.Decision
	embed := Embed{Title: "Why they cannot", Colour: Careful}
	remedyHeading := "**The smallest change that lets them**"
	switch {
	case !decision.Allowed:
		embed.Say(fmt.Sprintf("%s cannot run %s. They would be told: denied, `%s`.", user, request, decision.Code))
	case e.Blocked != analysis.IntegrationBlock{}:
		embed.Say(fmt.Sprintf("The rules let %s run %s, but Discord does not.", user, request))
	default:
		embed.Title, embed.Colour = "Why they can", Good
		embed.Say(fmt.Sprintf("%s can run %s.", user, request))
		remedyHeading = "**The smallest change that stops them**"
	}
	if !inServer {
		embed.Say("They are not in the server, so this is how it would be if they joined.")
	}
	embed.Say("")
	embed.Say(phrase.Bullets(n.stepsThatMattered(e))...)
	embed.Say("", remedyHeading)
	embed.Say(n.remedies(e)...)
	if len(e.Outweighed) > 0 {
		embed.Say("", "**Other rules that apply, but are outweighed**")
		embed.Say(phrase.Bullets(phrase.Each(e.Outweighed, n.Rule))...)
	}
	return embed
}

func (n Names) stepsThatMattered(e analysis.Explanation) (lines []string) {
	if e.Decision.Step >= permissions.StepChannel {
		lines = append(lines, "They have "+n.Rank(e.Decision.Rank)+n.RankSource(e.RankSource)+".")
	}
	if e.Exemption != nil && e.Exemption != e.Decision.Rule {
		lines = append(lines, "The channel is closed to their rank, but "+n.Rule(e.Exemption)+".")
	}
	lines = append(lines, n.verdict(e.Decision))
	if e.Blocked.Member {
		lines = append(lines, "**Discord hides the command from them**, by its own command permissions in Server Settings → Integrations.")
	}
	if e.Blocked.Channel {
		lines = append(lines, "**Discord hides the command in that channel**, by its own command permissions in Server Settings → Integrations.")
	}
	return lines
}

func (n Names) verdict(decision permissions.Decision) string {
	var decider string
	switch decision.Rule.(type) {
	case permissions.Suspension:
		decider = "A suspension decides"
	case permissions.ChannelRule:
		decider = "The channel's rule decides"
	case permissions.ChannelMode:
		decider = "The channel's mode decides"
	case permissions.Appointment:
		decider = "Their appointment decides"
	case permissions.Override:
		decider = "An override decides"
	case permissions.Requirement:
		decider = "A requirement decides"
	default:
		if decision.Step == permissions.StepUnconfigured && decision.Allowed {
			return "**It is open to all unless a rule says otherwise.**"
		}
		return "**" + answers[decision.Step] + ".**"
	}
	return fmt.Sprintf("**%s:** %s, %s.", decider, n.Rule(decision.Rule), n.Origin(decision.Rule))
}

// Reason is what decided, in brief and without the notes that admins keep among themselves.
func (n Names) Reason(decision permissions.Decision) string {
	if decision.Rule == nil {
		return strings.Trim(n.verdict(decision), "*")
	}
	return "The rule: " + n.Rule(analysis.WithoutNote(decision.Rule)) + "."
}

// Request names a request's command and place.
func (n Names) Request(r permissions.Request) string {
	return n.Command(r.Command) + n.In(analysis.ScopeOf(r.Place))
}

// RankSource writes where a rank comes from, to follow it in a sentence.
func (n Names) RankSource(assignment *permissions.Assignment) string {
	switch {
	case assignment == nil:
		return ""
	case assignment.Subject.Role:
		return ", through " + n.Subject(assignment.Subject)
	}
	return " of their own" + phrase.Until(assignment.Expires)
}

func (n Names) remedies(e analysis.Explanation) (lines []string) {
	if (e.Blocked != analysis.IntegrationBlock{}) {
		lines = append(lines, "- Allow it in "+integrations+".")
		if e.Decision.Allowed {
			return lines
		}
	}
	lines = append(lines, phrase.Bullets(phrase.Each(e.Remedy, n.advice))...)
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
