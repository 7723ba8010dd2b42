package permissions

import "time"

// Decide answers a request as of now. A nil policy stands for one that could
// not be loaded: steps that need none still answer, and the rest refuse with
// CodeUnavailable. Decide does not allocate.
func (p *Policy) Decide(r Request, now time.Time) (d Decision) {
	p.decide(&r, now, &d)
	return d
}

// decide fills in a zero Decision. Returning one through each call instead
// would cost a quarter of a check's time in copies.
func (p *Policy) decide(r *Request, now time.Time, d *Decision) {
	d.Rank = p.rank(&r.Member, now)
	switch standing := r.Member.Standing; {
	case r.Command.OwnerOnly:
		d.answer(standing == BotOwner, StepOwnerOnly, CodeOwnerOnly, nil)
	case r.DM && !r.Command.InDMs:
		d.refuse(StepGuildOnly, CodeGuildOnly, nil)
	case standing == BotOwner, standing == Sysadmin:
		d.allow(StepSysadmin)
	case r.Maintenance:
		d.refuse(StepMaintenance, CodeMaintenance, nil)
	case r.DM, r.Command.Exempt:
		d.allow(StepExempt)
	case r.NeedsSubscription && p == nil:
		d.refuse(StepSubscription, CodeUnavailable, nil)
	case r.NeedsSubscription && !Holds(p.subscription, now):
		d.refuse(StepSubscription, CodeSubscription, p.subscription)
	case standing == ServerOwner:
		d.allow(StepServerOwner)
	case p == nil:
		d.refuse(StepSuspension, CodeUnavailable, nil)
	default:
		if rule := p.suspension(r.Member.ID, r.Place.Channel, now); rule != nil {
			d.refuse(StepSuspension, CodeSuspended, rule)
		} else if rule := p.closedBy(r, d.Rank, now); rule != nil {
			d.refuse(StepChannel, CodeChannel, rule)
		} else {
			p.decideByRules(r, now, d)
		}
	}
}

// decideByRules takes the last three steps, at the rank that d holds. They are
// what "can run" means where authority is judged.
func (p *Policy) decideByRules(r *Request, now time.Time, d *Decision) {
	var g grid
	g.fill(p, r.Command.Name, r.Place)
	if p.overridden.get(r.Member.ID) {
		if o := g.override(tier{ids: []ID{r.Member.ID}}, d.Rank, now); o != nil {
			d.answer(!o.deny, StepOverride, CodeOverride, o.rule)
			return
		}
		if rule := p.appointment(r.Member.ID, r.Place.Channel, now); levelOf(rule).gives(r.Command.Name) {
			d.answer(true, StepOverride, "", rule)
			return
		}
	}
	if g.hasOverrides {
		o := g.override(tier{ids: r.Member.Roles, roles: true}, d.Rank, now)
		if o == nil {
			o = g.override(tier{ids: []ID{p.guild}, roles: true}, d.Rank, now)
		}
		if o != nil {
			d.answer(!o.deny, StepOverride, CodeOverride, o.rule)
			return
		}
	}
	if rule, needed := g.requirement(); rule != nil {
		d.answer(d.Rank >= needed, StepRequirement, CodeRank, rule)
		return
	}
	d.answer(r.Command.Open, StepUnconfigured, CodeUnconfigured, nil)
}

func (d *Decision) allow(step Step)                        { d.answer(true, step, "", nil) }
func (d *Decision) refuse(step Step, code Code, rule Rule) { d.answer(false, step, code, rule) }

// answer takes the code only if it refuses.
func (d *Decision) answer(allowed bool, step Step, code Code, rule Rule) {
	d.Allowed, d.Step, d.Rule = allowed, step, rule
	if !allowed {
		d.Code = code
	}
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
	rule, _ := g.requirement()
	needs, configured := rule.(Requirement)
	return needs, configured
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

// closedBy returns the rule or mode that keeps a member from a channel's commands, or nil.
func (p *Policy) closedBy(r *Request, rank Rank, now time.Time) (closing Rule) {
	switch c := p.channels[r.Place.Channel]; {
	case c == nil:
		return nil
	case rank < c.write:
		closing = c.rule
	case c.mode != nil && rank < p.lockRank(r.Place):
		closing = c.mode
	}
	if closing == nil || p.exempt(&r.Member, r.Place.Channel, now) {
		return nil
	}
	return closing
}

// exempt reports whether a channel's rule and mode pass a member by.
func (p *Policy) exempt(m *Member, channel ID, now time.Time) bool {
	c := p.channels[channel]
	return c != nil && (c.listsParticipant(m, p.guild) || c.staff[m.ID].inForce(now) != nil)
}

// Participates reports whether a member is a channel's [Participant]: by name, through
// a role or through @everyone. For those who are appointed, see Appointed.
func (p *Policy) Participates(m Member, channel ID) bool {
	c := p.channels[channel]
	return c != nil && c.listsParticipant(&m, p.guild)
}

func (c *channel) listsParticipant(m *Member, everyone ID) bool {
	for _, role := range m.Roles {
		if c.participants[RoleSubject(role)] {
			return true
		}
	}
	return c.participants[MemberSubject(m.ID)] || c.participants[RoleSubject(everyone)]
}

// Holds reports whether a rule is not nil and has not expired.
func Holds(rule Rule, now time.Time) bool { return rule != nil && running(rule.Expiry(), now) }
