package standin

// maySet checks an overwrite. An Administrator may allow or deny anything, and
// so may a bot that an overwrite here gives Manage Roles. Any other may set only
// what it holds in the server or the category, and never Manage Roles itself.
func (s *Server) maySet(ch *Channel, o Overwrite) error {
	g := s.guilds[ch.Guild]
	switch {
	case ch.Type.isThread():
		return errChannelType
	case o.Type != RoleOverwrite && o.Type != MemberOverwrite:
		return invalid("overwrite type is %d, not 0 or 1", o.Type)
	case o.Type == RoleOverwrite && g.role(o.ID) == nil:
		return errUnknownRole
	case o.Type == MemberOverwrite && g.members[o.ID] == nil:
		return errUnknownOverwrite
	}
	inGuild := s.granted(g, s.bot, nil)
	if inGuild.Has(Administrator) || overwritten(0, ch, g.members[s.bot]).Has(ManageRoles) {
		return nil
	}
	settable := (inGuild | s.granted(g, s.bot, s.channels[ch.Parent])) &^ ManageRoles
	if !settable.Has(o.Allow | o.Deny) {
		return errMissingPermissions
	}
	return nil
}

func (s *Server) putOverwrite(c *call, ch *Channel) (any, error) {
	o := Overwrite{Type: -1} // the type is required
	if err := c.decode(&o); err != nil {
		return nil, err
	}
	o.ID = c.id("overwrite")
	if err := s.maySet(ch, o); err != nil {
		return nil, err
	}
	list := ch.overwritesWith(o)
	if err := s.keepsOnboardingVisible(ch, list); err != nil {
		return nil, err
	}
	action := AuditOverwriteCreate
	if old, existed := ch.Overwrite(o.ID); old == o {
		return nil, nil
	} else if existed {
		action = AuditOverwriteUpdate
	}
	s.setOverwrites(ch, list)
	s.audit(s.guilds[ch.Guild], action, ch.ID, s.byBot(c))
	return nil, nil
}

func (s *Server) removeOverwrite(c *call, ch *Channel) (any, error) {
	if ch.Type.isThread() {
		return nil, errChannelType
	}
	id := c.id("overwrite")
	if err := s.keepsOnboardingVisible(ch, ch.overwritesWithout(id)); err != nil {
		return nil, err
	}
	if s.deleteOverwrite(ch, id) {
		s.audit(s.guilds[ch.Guild], AuditOverwriteDelete, ch.ID, s.byBot(c))
	}
	return nil, nil
}
