package permissions

import "time"

// Decide answers a request as of now. A nil policy stands for one that could
// not be loaded: steps that need none still answer, and the rest refuse with
// CodeUnavailable. Decide does not allocate.
func (p *Policy) Decide(r Request, now time.Time) Decision { return p.decide(&r, now) }

func (p *Policy) decide(r *Request, now time.Time) Decision {
	rank := p.rank(&r.Member, now)
	allow := func(step Step) Decision { return Decision{Allowed: true, Step: step, Rank: rank} }
	refuse := func(step Step, code Code, rule Rule) Decision {
		return Decision{Code: code, Step: step, Rule: rule, Rank: rank}
	}

	switch standing := r.Member.Standing; {
	case r.Command.OwnerOnly && standing == BotOwner:
		return allow(StepOwnerOnly)
	case r.Command.OwnerOnly:
		return refuse(StepOwnerOnly, CodeOwnerOnly, nil)
	case r.DM && !r.Command.InDMs:
		return refuse(StepGuildOnly, CodeGuildOnly, nil)
	case standing == BotOwner, standing == Sysadmin:
		return allow(StepSysadmin)
	case r.Maintenance:
		return refuse(StepMaintenance, CodeMaintenance, nil)
	case r.DM, r.Command.Exempt:
		return allow(StepExempt)
	case r.NeedsSubscription && p == nil:
		return refuse(StepSubscription, CodeUnavailable, nil)
	case r.NeedsSubscription && !Holds(p.subscription, now):
		return refuse(StepSubscription, CodeSubscription, p.subscription)
	case standing == ServerOwner:
		return allow(StepServerOwner)
	case p == nil:
		return refuse(StepSuspension, CodeUnavailable, nil)
	}
	if rule := p.suspension(r.Member.ID, r.Place.Channel, now); rule != nil {
		return refuse(StepSuspension, CodeSuspended, rule)
	}
	if c := p.channels[r.Place.Channel]; c != nil && rank < c.write && !c.exempts(&r.Member, p.guild) {
		return refuse(StepChannel, CodeChannel, c.rule)
	}
	return p.decideByRules(r, rank, now)
}

// decideByRules takes the last three steps, which are what "can run" means
// where authority is judged.
func (p *Policy) decideByRules(r *Request, rank Rank, now time.Time) Decision {
	verdict := func(allowed bool, step Step, code Code, rule Rule) Decision {
		if allowed {
			code = ""
		}
		return Decision{Allowed: allowed, Code: code, Step: step, Rule: rule, Rank: rank}
	}

	var g grid
	g.fill(p, r.Command.Name, r.Place)
	if g.hasOverrides {
		for _, t := range [...]tier{
			{ids: []ID{r.Member.ID}},
			{ids: r.Member.Roles, roles: true},
			{ids: []ID{p.guild}, roles: true},
		} {
			if o := g.override(t, rank, now); o != nil {
				return verdict(!o.deny, StepOverride, CodeOverride, o.rule)
			}
		}
	}
	if c := g.requirement(); c != nil {
		return verdict(rank >= c.rank, StepRequirement, CodeRank, c.requirement)
	}
	return verdict(r.Command.Open, StepUnconfigured, CodeUnconfigured, nil)
}

// Rank returns the highest rank that applies to a member, or 0.
func (p *Policy) Rank(m Member, now time.Time) Rank { return p.rank(&m, now) }

func (p *Policy) rank(m *Member, now time.Time) Rank {
	if p == nil {
		return 0
	}
	rank := max(m.MinRank, p.roleRanks.get(p.guild))
	for _, role := range m.Roles {
		rank = max(rank, p.roleRanks.get(role))
	}
	own := p.memberRanks.get(m.ID)
	if !own.until.IsZero() && now.Before(own.until) {
		return max(rank, own.expiring)
	}
	return max(rank, own.permanent)
}

// Requirement returns the requirement that governs a command in a place, if any.
func (p *Policy) Requirement(command Pattern, place Place) (Requirement, bool) {
	var g grid
	g.fill(p, command, place)
	if c := g.requirement(); c != nil {
		return c.requirement.(Requirement), true
	}
	return Requirement{}, false
}

func (p *Policy) suspension(member, channel ID, now time.Time) Rule {
	if len(p.suspensions) == 0 {
		return nil
	}
	for _, scope := range [...]ID{0, channel} {
		if rule := p.suspensions[[2]ID{member, scope}]; Holds(rule, now) {
			return rule
		}
	}
	return nil
}

func (c *channel) exempts(m *Member, everyone ID) bool {
	for _, role := range m.Roles {
		if c.participants[RoleSubject(role)] {
			return true
		}
	}
	return c.participants[MemberSubject(m.ID)] || c.participants[RoleSubject(everyone)]
}

// Holds reports whether a rule is not nil and has not expired.
func Holds(rule Rule, now time.Time) bool { return rule != nil && running(rule.Expiry(), now) }
