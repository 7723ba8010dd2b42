package standin

import "github.com/rankgate/rankgate/internal/snowflake"

// SetOnboarding says whether the server's onboarding shows a channel to new
// members. No event tells the bot, which learns of it only by being refused.
func (s *Server) SetOnboarding(channel snowflake.ID, on bool) {
	defer s.write()()
	s.mustChannel(channel).Onboarding = on
}

// keepsOnboardingVisible refuses overwrites for c under which @everyone could
// not view an onboarding channel, be that c or one in sync with it.
func (s *Server) keepsOnboardingVisible(c *Channel, list []Overwrite) error {
	everyone := s.guilds[c.Guild].role(c.Guild).Permissions
	after := overwritten(everyone, &Channel{Guild: c.Guild, Overwrites: list}, &Member{})
	if everyone.Has(Administrator) || after.Has(ViewChannel) {
		return nil
	}
	for _, reached := range s.reachedBy(c, list) {
		if reached.Onboarding {
			return errOnboarding
		}
	}
	return nil
}
