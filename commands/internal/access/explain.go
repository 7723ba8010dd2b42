package access

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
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

func (a access) explain(scene *ui.Scene) error {
	request, err := a.question(scene)
	if err != nil {
		return err
	}
	user := scene.ID("user")
	if account := scene.Resolved().Users[user.String()]; account != nil && account.Bot {
		return bot.Errorf("%s is a bot, and bots cannot run slash commands.", phrase.User(user))
	}
	member, names := scene.Resolved().Members[user.String()], scene.Names
	var roles []permissions.ID
	if member != nil {
		roles = snowflake.FromAll(member.Roles)
	}
	request.Member = a.Member(scene.Server, user, roles)
	decision := scene.Policy.Decide(request, scene.Now)

	panel := ui.Panel{Title: "Why they can", Colour: ui.Good, Lines: []string{fmt.Sprintf("%s can run %s.", phrase.User(user), asked(names, request))}}
	turn := "**The smallest change that stops them**"
	if !decision.Allowed {
		panel = ui.Panel{Title: "Why they cannot", Colour: ui.Careful, Lines: []string{
			fmt.Sprintf("%s cannot run %s. Their refusal has the code `%s`.", phrase.User(user), asked(names, request), decision.Code),
		}}
		turn = "**The smallest change that lets them**"
	}
	if member == nil {
		panel.Say("They are not in the server, so this is how it would be if they joined.")
	}
	about := analysis.About(scene.Policy, request.Member, scene.Now)
	panel.Say(verdict(names, decision), "They have "+names.Rank(decision.Rank)+rankSource(names, about, decision.Rank)+".", "", turn)
	remedy := analysis.Remedy(scene.Policy, request, scene.Now)
	if len(remedy) == 0 {
		panel.Say("None: this server's rules have no say in it.")
	}
	for _, change := range remedy {
		panel.Say("- " + advise(names, change))
	}
	needs, _ := decision.Rule.(permissions.Requirement)
	if _, assignable := scene.Policy.RankName(needs.Rank); assignable && decision.Code == permissions.CodeRank {
		panel.Say("- Or, more widely, give them " + names.Rank(needs.Rank) + " in `/config members` or `/config roles`.")
	} else if decision.Code == permissions.CodeUnconfigured || decision.Code == permissions.CodeRank {
		panel.Say("- Or, more widely, set the rank it needs in `/config commands`.")
	}

	panel.Say("", "**Steps consulted**", consulted(decision.Step))
	if others := alsoMatching(scene.Policy, about, request, decision); len(others) > 0 {
		panel.Say("", "**Also matching, but outweighed**")
		panel.Say(phrase.Bullets(phrase.Each(others, names.Rule))...)
	}
	return panel.Show(scene.Context)
}

// consulted lists the steps up to the deciding one, on one line.
func consulted(last permissions.Step) string {
	var parts []string
	for step := permissions.StepOwnerOnly; step < last; step++ {
		parts = append(parts, fmt.Sprintf("(%d) %s", step, steps[step].passed))
	}
	return strings.Join(append(parts, fmt.Sprintf("**(%d) Decided here**", last)), " · ")
}

func verdict(names wording.Names, decision permissions.Decision) string {
	switch {
	case decision.Step == permissions.StepUnconfigured && decision.Allowed:
		return "**It is open to all unless a rule says otherwise.**"
	case decision.Rule == nil:
		return "**" + steps[decision.Step].answered + ".**"
	}
	return fmt.Sprintf("**%s:** %s, %s.", steps[decision.Step].answered, names.Rule(decision.Rule), names.Origin(decision.Rule))
}

func rankSource(names wording.Names, about []permissions.Rule, rank permissions.Rank) string {
	for _, rule := range about {
		if assignment, ok := rule.(permissions.Assignment); ok && assignment.Rank == rank {
			if assignment.Subject.Role {
				return ", through " + names.Subject(assignment.Subject)
			}
			return " of their own" + phrase.Until(assignment.Expires)
		}
	}
	return ""
}

func advise(names wording.Names, change permissions.Change) string {
	if _, ok := change.Before.(permissions.Suspension); ok {
		return "Lift the suspension: " + names.Rule(change.Before) + "."
	}
	where := "In `/" + names.Catalog.Path(analysis.Screen(change.Rule())) + "`, "
	if change.After == nil {
		return where + "remove this: " + names.Rule(change.Before) + "."
	}
	return where + "set this: " + names.Rule(change.After) + "."
}

// alsoMatching returns the overrides and requirements that match, but did not decide.
func alsoMatching(p *permissions.Policy, about []permissions.Rule, r permissions.Request, decision permissions.Decision) []permissions.Rule {
	if decision.Step < permissions.StepSuspension {
		return nil
	}
	rules := slices.Clone(about)
	for _, requirement := range permissions.Rules[permissions.Requirement](p) {
		rules = append(rules, requirement)
	}
	return slices.DeleteFunc(rules, func(rule permissions.Rule) bool {
		key := rule.Key()
		return rule == decision.Rule || key.Pattern == "" || !key.Pattern.Covers(r.Command.Name) || !r.Place.In(key.Scope)
	})
}
