// Package app holds what all use cases share: the actor who asks, the gate that they
// pass, and the errors that they may be shown.
//
// The use cases themselves are in the packages below this one. Each takes an Actor
// and plain values, authorises, acts, and returns plain values. None knows which
// front end is calling.
package app

import (
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// Actor is a member who asks for something, with their server as it was when they did.
type Actor struct {
	permissions.Member
	Name string // their username, for Discord's audit log
	Via  string // what they came through, if not Discord, for the bot's own audit log

	Place permissions.Place
	// Channel is where they ask. It is Place.Channel, or one of its threads.
	Channel permissions.ID
	// BotPermissions is what Discord lets the bot do there.
	BotPermissions guilds.Permissions

	Server  *guilds.Guild
	Policy  *permissions.Policy
	Catalog *permissions.Catalog
	Now     time.Time
}

// Bypasses reports whether the server's rules do not bind the actor.
func (a Actor) Bypasses() bool { return a.Standing != permissions.Ordinary }

// Rank returns the rank that the actor acts with, which for one who bypasses the
// gate is above all ranks.
func (a Actor) Rank() permissions.Rank {
	if a.Bypasses() {
		return permissions.AboveAllRanks
	}
	return a.Policy.Rank(a.Member, a.Now)
}

// InThread reports whether the actor asks in a thread.
func (a Actor) InThread() bool { return a.Channel != a.Place.Channel }

// Offline reports whether Discord could not be asked about the server, as on a
// command line without a token.
func (a Actor) Offline() bool { return a.Server.Bot == 0 }

// Names words the server for the actor, without the channels that are hidden from them.
func (a Actor) Names() wording.Names {
	return wording.For(a.Member, a.Server, a.Policy, a.Catalog, a.Now)
}

// Analyzer reads policies against the actor's server.
func (a Actor) Analyzer() analysis.Analyzer {
	return analysis.Analyzer{Server: a.Server, Catalog: a.Catalog, Now: a.Now}
}

// Subject tells whether an ID is a role's or a user's.
func (a Actor) Subject(id permissions.ID) permissions.Subject {
	_, isRole := a.Server.Role(id)
	return permissions.Subject{ID: id, Role: isRole}
}

// VisibleChannel returns a channel or category, and refuses one that the actor cannot see.
func (a Actor) VisibleChannel(id permissions.ID) (guilds.Channel, error) {
	channel, exists := a.Server.Channel(id)
	if !exists || analysis.HiddenFrom(a.Member, id, a.Server, a.Policy, a.Now) {
		return guilds.Channel{}, Errorf("That channel is gone, or hidden from you.")
	}
	return channel, nil
}
