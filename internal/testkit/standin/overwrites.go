package standin

import (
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

// SetOverwrite adds or replaces an overwrite. Its Type follows from its ID.
func (s *Server) SetOverwrite(channel snowflake.ID, o Overwrite) {
	defer s.write()()
	s.setOverwrite(s.mustChannel(channel), s.typed(o))
}

// DeleteOverwrite removes the overwrite of a role or member, if there is one.
func (s *Server) DeleteOverwrite(channel, id snowflake.ID) {
	defer s.write()()
	s.deleteOverwrite(s.mustChannel(channel), id)
}

func (s *Server) typed(o Overwrite) Overwrite {
	if s.users[o.ID] != nil {
		o.Type = MemberOverwrite
	}
	return o
}

func (s *Server) setOverwrite(c *Channel, o Overwrite) {
	c.Overwrites = slices.Clone(c.Overwrites)
	if i := slices.IndexFunc(c.Overwrites, func(old Overwrite) bool { return old.ID == o.ID }); i >= 0 {
		c.Overwrites[i] = o
	} else {
		c.Overwrites = append(c.Overwrites, o)
	}
	s.channelChanged(c)
}

func (s *Server) deleteOverwrite(c *Channel, id snowflake.ID) (existed bool) {
	if _, existed = c.Overwrite(id); existed {
		c.Overwrites = without(c.Overwrites, func(o Overwrite) bool { return o.ID == id })
		s.channelChanged(c)
	}
	return existed
}
