package app

import (
	"cmp"
	"context"
	"fmt"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/permissions"
)

// Decider answers a bot's own code for a member who has not come with an interaction.
type Decider struct {
	gate      *Gate
	directory *Directory
}

// NewDecider returns a Decider that puts its questions to a gate.
func NewDecider(gate *Gate, directory *Directory) *Decider { return &Decider{gate, directory} }

// Question asks whether a user has a command or permission in a channel or thread.
type Question struct {
	Command              permissions.Command
	Guild, Channel, User permissions.ID // a zero Guild is a DM, and a zero Channel is no channel
	Roles                []permissions.ID
	RolesKnown           bool // otherwise Discord is asked
}

// Decide refuses as unavailable whatever it returns an error for.
func (d *Decider) Decide(ctx context.Context, q Question) (permissions.Decision, error) {
	request, err := d.request(ctx, q)
	if err != nil {
		return permissions.Decision{Code: permissions.CodeUnavailable}, err
	}
	return d.gate.Check(ctx, q.Guild, request)
}

func (d *Decider) request(ctx context.Context, q Question) (permissions.Request, error) {
	request := d.gate.Request(q.Command, d.gate.Member(nil, q.User, q.Roles), permissions.Place{})
	if q.Guild == 0 {
		request.DM = true
		return request, nil
	}
	server, err := d.directory.Server(ctx, q.Guild)
	if server == nil {
		return request, cmp.Or(err, fmt.Errorf("the bot is not in server %s", q.Guild))
	}
	request.Member = d.gate.Member(server, q.User, q.Roles)
	if !q.RolesKnown {
		member, err := d.directory.MemberNow(ctx, q.Guild, q.User)
		if member == nil {
			return request, cmp.Or(err, fmt.Errorf("server %s has no member %s", q.Guild, q.User))
		}
		request.Member.Roles = member.Roles
	}
	if q.Channel == 0 {
		return request, nil
	}
	channel, found, err := d.directory.Channel(ctx, server, q.Channel)
	if !found {
		return request, cmp.Or(err, fmt.Errorf("server %s has no channel %s", q.Guild, q.Channel))
	}
	request.Place = analysis.PlaceOf(channel)
	return request, nil
}
