package standin

import (
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// OverwriteType says whether an overwrite is for a role or a member.
type OverwriteType int

// The kinds of overwrite.
const (
	RoleOverwrite OverwriteType = iota
	MemberOverwrite
)

// Overwrite adjusts the permissions of a role or member in one channel.
type Overwrite struct {
	ID    snowflake.ID  `json:"id"`
	Type  OverwriteType `json:"type"`
	Allow Permissions   `json:"allow"`
	Deny  Permissions   `json:"deny"`
}

// Overwrite returns the overwrite for a role or member, and whether there is one.
func (c Channel) Overwrite(id snowflake.ID) (Overwrite, bool) {
	for _, o := range c.Overwrites {
		if o.ID == id {
			return o, true
		}
	}
	return Overwrite{}, false
}

// SetOverwrite adds or replaces an overwrite. Its Type follows from its ID. Like
// every change to a category's overwrites, it reaches the channels in sync with it.
func (s *Server) SetOverwrite(channel snowflake.ID, o Overwrite) {
	defer s.write()()
	c := s.mustChannel(channel)
	s.setOverwrites(c, c.overwritesWith(s.typed(o)))
}

// DeleteOverwrite removes the overwrite of a role or member, if there is one.
func (s *Server) DeleteOverwrite(channel, id snowflake.ID) {
	defer s.write()()
	s.deleteOverwrite(s.mustChannel(channel), id)
}

// SyncWithCategory replaces a channel's overwrites with its category's, as
// Discord's "Sync Now" does. It panics if the channel is in no category.
func (s *Server) SyncWithCategory(channel snowflake.ID) {
	defer s.write()()
	c := s.mustChannel(channel)
	category := value(s.channels[c.Parent])
	if category.Type != Category {
		panic(fmt.Sprintf("standin: channel %s is in no category", channel))
	}
	s.setOverwrites(c, category.Overwrites)
}

func (s *Server) typed(o Overwrite) Overwrite {
	if s.users[o.ID] != nil {
		o.Type = MemberOverwrite
	}
	return o
}

// overwritesWith returns a copy of c's overwrites, with o added or replaced.
func (c Channel) overwritesWith(o Overwrite) []Overwrite {
	list := slices.Clone(c.Overwrites)
	if i := slices.IndexFunc(list, func(old Overwrite) bool { return old.ID == o.ID }); i >= 0 {
		list[i] = o
		return list
	}
	return append(list, o)
}

func (c Channel) overwritesWithout(id snowflake.ID) []Overwrite {
	return without(c.Overwrites, func(o Overwrite) bool { return o.ID == id })
}

func (s *Server) deleteOverwrite(c *Channel, id snowflake.ID) (existed bool) {
	if _, existed = c.Overwrite(id); existed {
		s.setOverwrites(c, c.overwritesWithout(id))
	}
	return existed
}

// setOverwrites changes every channel before it announces any, so that no event
// shows a category half changed.
func (s *Server) setOverwrites(c *Channel, list []Overwrite) {
	changed := s.reachedBy(c, list)
	for _, ch := range changed {
		ch.Overwrites = list
	}
	for _, ch := range changed {
		s.channelChanged(ch)
	}
}

// reachedBy returns the channels that get list when c does: c itself and, if
// that changes a category, the channels that are in sync with it.
func (s *Server) reachedBy(c *Channel, list []Overwrite) []*Channel {
	reached := []*Channel{c}
	if c.Type != Category || sameOverwrites(c.Overwrites, list) {
		return reached
	}
	for _, child := range s.guilds[c.Guild].channels {
		if child.Parent == c.ID && sameOverwrites(child.Overwrites, c.Overwrites) {
			reached = append(reached, child)
		}
	}
	return reached
}

// sameOverwrites ignores the order of the lists.
func sameOverwrites(a, b []Overwrite) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(o Overwrite) bool { return !slices.Contains(b, o) })
}
