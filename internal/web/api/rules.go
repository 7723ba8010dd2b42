package api

import (
	"math"
	"time"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/permissions"
)

// Rules has the sections of an export.
type Rules struct {
	Ranks        []Rank          `json:"ranks,omitzero"`
	Assignments  []Assignment    `json:"assignments,omitzero"`
	Requirements []Requirement   `json:"requirements,omitzero"`
	Overrides    []Override      `json:"overrides,omitzero"`
	Channels     []ChannelRule   `json:"channels,omitzero"`
	Participants []Participant   `json:"participants,omitzero"`
	Staff        []Appointment   `json:"staff,omitzero"`
	Modes        []Mode          `json:"modes,omitzero"`
	LogChannel   *permissions.ID `json:"log_channel,omitempty" doc:"To remove it, set it to empty text"`
	Appeal       *string         `json:"appeal,omitempty" doc:"To remove it, set it to empty text"`
}

// Identified is part of every rule.
type Identified struct {
	ID string `json:"id,omitempty" readOnly:"true" doc:"Names the rule for as long as it says just this"`
}

// Subject is a role or a member, and not both.
type Subject struct {
	Role   permissions.ID `json:"role,omitzero" pattern:"^[1-9][0-9]*$" doc:"The ID of @everyone is the server's"`
	Member permissions.ID `json:"member,omitzero" pattern:"^[1-9][0-9]*$"`
}

// Scope is a channel, a category or, with neither, the whole server.
type Scope struct {
	Channel  permissions.ID `json:"channel,omitzero" pattern:"^[1-9][0-9]*$"`
	Category permissions.ID `json:"category,omitzero" pattern:"^[1-9][0-9]*$"`
}

// OfChannel is part of the rules that are about one channel.
type OfChannel struct {
	Identified
	Channel permissions.ID `json:"channel" pattern:"^[1-9][0-9]*$"`
}

// Ranked is a rank that must be given.
type Ranked struct {
	Rank permissions.Rank `json:"rank" minimum:"0" maximum:"10"`
}

// Expiring is part of the rules that can end by themselves.
type Expiring struct {
	Expires time.Time `json:"expires,omitzero"`
}

// expiring stops at the last moment that JSON can hold, which an import can pass.
func expiring(t time.Time) Expiring {
	if last := time.Date(9999, 12, 31, 23, 59, 59, 0, time.UTC); t.After(last) {
		return Expiring{last}
	}
	return Expiring{t.UTC()}
}

// check refuses an end further off than any duration that can be typed in Discord.
func (e Expiring) check(actor app.Actor) error {
	if e.Expires.After(actor.Now.Add(math.MaxInt64)) {
		return app.Errorf("`expires` is over 292 years away. For no end, leave it out.")
	}
	return nil
}

// RankName is what a rank is called.
type RankName struct {
	Name        string `json:"name"`
	Description string `json:"description,omitempty"`
}

// The kinds of rule.
type (
	// Rank defines a rank.
	Rank struct {
		Identified
		Ranked
		RankName
	}
	// Assignment gives a rank to a role or a member.
	Assignment struct {
		Identified
		Subject
		Ranked
		Expiring
	}
	// Requirement is the rank that a command or module needs.
	Requirement struct {
		Identified
		Command string `json:"command" example:"moderation.ban"`
		Scope
		Ranked
	}
	// Override allows or denies a command whatever the rank.
	Override struct {
		Identified
		Subject
		Effect  permissions.Effect `json:"effect" enum:"allow,deny"`
		Command string             `json:"command" example:"moderation.ban"`
		Scope
		Below permissions.Rank `json:"below,omitempty" doc:"Limits a deny to members below this rank"`
		Expiring
		Reason string `json:"reason,omitempty"`
	}
	// ChannelRule is the ranks needed to read and to write in a channel.
	ChannelRule struct {
		OfChannel
		Read  permissions.Rank `json:"read" minimum:"0" maximum:"10"`
		Write permissions.Rank `json:"write" minimum:"0" maximum:"10"`
	}
	// Participant is exempt from a channel's rule.
	Participant struct {
		OfChannel
		Subject
	}
	// Appointment makes a member one of a channel's staff.
	Appointment struct {
		OfChannel
		Member permissions.ID `json:"member" pattern:"^[1-9][0-9]*$"`
		As     string         `json:"as" enum:"owner,helper,participant,none"`
		Expiring
	}
	// Mode is how far a channel is closed.
	Mode struct {
		OfChannel
		Mode rules.Mode `json:"mode" enum:"open,restricted,secret"`
	}
)

// rulesOf returns some rules with every section present, be it empty.
func rulesOf(actor app.Actor, list []permissions.Rule) Rules {
	all := Rules{
		Ranks: []Rank{}, Assignments: []Assignment{}, Requirements: []Requirement{}, Overrides: []Override{},
		Channels: []ChannelRule{}, Participants: []Participant{}, Staff: []Appointment{}, Modes: []Mode{},
	}
	for _, rule := range list {
		all.add(actor, rule)
	}
	return all
}

func (all *Rules) add(actor app.Actor, rule permissions.Rule) {
	if rule == nil {
		return
	}
	key := rule.Key()
	id, subject, scope, end := Identified{rules.RuleID(rule)}, subjectOf(key.Subject), scopeOf(actor, key.Scope), expiring(rule.Expiry())
	ofChannel := OfChannel{id, key.Scope}
	switch r := rule.(type) {
	case permissions.RankName:
		all.Ranks = append(all.Ranks, Rank{id, Ranked{r.Rank}, RankName{r.Name, r.Description}})
	case permissions.Assignment:
		all.Assignments = append(all.Assignments, Assignment{id, subject, Ranked{r.Rank}, end})
	case permissions.Requirement:
		all.Requirements = append(all.Requirements, Requirement{id, string(r.Pattern), scope, Ranked{r.Rank}})
	case permissions.Override:
		all.Overrides = append(all.Overrides, Override{id, subject, r.Effect, string(r.Pattern), scope, r.Below, end, r.Reason})
	case permissions.ChannelRule:
		all.Channels = append(all.Channels, ChannelRule{ofChannel, r.Read, r.Write})
	case permissions.Participant:
		all.Participants = append(all.Participants, Participant{ofChannel, subject})
	case permissions.Appointment:
		all.Staff = append(all.Staff, Appointment{ofChannel, r.Member, r.As.String(), end})
	case permissions.ChannelMode:
		mode := rules.Restricted
		if r.Secret {
			mode = rules.Secret
		}
		all.Modes = append(all.Modes, Mode{ofChannel, mode})
	case permissions.LogChannel:
		all.LogChannel = &r.Channel
	case permissions.Appeal:
		all.Appeal = &r.Text
	}
}

func subjectOf(s permissions.Subject) Subject {
	if s.Role {
		return Subject{Role: s.ID}
	}
	return Subject{Member: s.ID}
}

func scopeOf(actor app.Actor, id permissions.ID) Scope {
	if channel, _ := actor.Server.Channel(id); channel.IsCategory() {
		return Scope{Category: id}
	}
	return Scope{Channel: id}
}
