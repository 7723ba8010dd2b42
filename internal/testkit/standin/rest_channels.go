package standin

import "cmp"

// inChannel admits a request about a channel where the bot holds need.
func (s *Server) inChannel(need Permissions, next func(*call, *Channel) (any, error)) endpoint {
	return func(c *call) (any, error) {
		ch := s.channels[c.id("channel")]
		if ch == nil {
			return nil, errUnknownChannel
		}
		switch held := s.effective(s.bot, ch); {
		case s.peek(ch.Guild).Unavailable:
			return nil, errOutage
		case !held.Has(ViewChannel):
			return nil, errMissingAccess
		case held.Has(need):
			return next(c, ch)
		case ch.Type == DMChannel:
			return nil, errInDM
		default:
			return nil, errMissingPermissions
		}
	}
}

// changingChannel is inChannel for a change to the channel itself. In a voice
// or stage channel that takes Connect, before any other permission counts.
func (s *Server) changingChannel(need Permissions, next func(*call, *Channel) (any, error)) endpoint {
	return s.inChannel(0, func(c *call, ch *Channel) (any, error) {
		if ch.Type.isVoice() && !s.effective(s.bot, ch).Has(Connect) {
			return nil, errMissingAccess
		}
		return s.inChannel(need, next)(c)
	})
}

func (s *Server) getChannel(_ *call, ch *Channel) (any, error) { return s.wireChannel(ch), nil }

type channelEdit struct {
	Name       *string      `json:"name"`
	Slowmode   *int         `json:"rate_limit_per_user"`
	Archived   *bool        `json:"archived"`
	Locked     *bool        `json:"locked"`
	Overwrites *[]Overwrite `json:"permission_overwrites"`
}

func (s *Server) editChannel(c *call, ch *Channel) (any, error) {
	var edit channelEdit
	if err := c.decode(&edit); err != nil {
		return nil, err
	}
	var f form
	f.within("rate_limit_per_user", value(edit.Slowmode), 0, 21600)
	f.text("channel name", valueOr(edit.Name, "unchanged"), 1, 100)
	if err := cmp.Or(f.err(), s.mayEditChannel(ch, edit)); err != nil {
		return nil, err
	}
	ch.Name, ch.Slowmode = valueOr(edit.Name, ch.Name), valueOr(edit.Slowmode, ch.Slowmode)
	action := AuditChannelUpdate
	if ch.Type.isThread() {
		action = AuditThreadUpdate
		ch.Archived, ch.Locked = valueOr(edit.Archived, ch.Archived), valueOr(edit.Locked, ch.Locked)
		s.channelChanged(ch)
	} else {
		s.setOverwrites(ch, valueOr(edit.Overwrites, ch.Overwrites))
	}
	s.audit(s.guilds[ch.Guild], action, ch.ID, s.byBot(c))
	return s.wireChannel(ch), nil
}

func (s *Server) mayEditChannel(ch *Channel, edit channelEdit) error {
	need := ManageChannels
	switch {
	case ch.Type == DMChannel:
		return errInDM
	case edit.Slowmode != nil && (ch.Type == AnnouncementChannel || ch.Type == Category):
		return errChannelType
	case ch.Archived && valueOr(edit.Archived, true):
		return errThreadArchived
	case ch.Archived && !ch.Locked && edit == channelEdit{Archived: edit.Archived}:
		need = SendMessagesInThreads
	case ch.Type.isThread():
		need = ManageThreads
	case edit.Overwrites != nil:
		need |= ManageRoles
	}
	if !s.effective(s.bot, ch).Has(need) {
		return errMissingPermissions
	}
	if edit.Overwrites == nil {
		return nil
	}
	for _, o := range *edit.Overwrites {
		if err := s.maySet(ch, o); err != nil {
			return err
		}
	}
	return s.keepsOnboardingVisible(ch, *edit.Overwrites)
}
