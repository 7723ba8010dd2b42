package moderation

import (
	"cmp"
	"context"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	dmPatience = 3 * time.Second  // how long an action waits for its DM
	dmTimeout  = 10 * time.Second // how long the DM then keeps trying

	codeNoSharedServer = 50278
)

// Delivery is what became of the DM that tells a member of a sanction.
type Delivery int

// The fates of a DM.
const (
	Delivered   Delivery = iota + 1
	Silenced             // the moderator asked for none
	NotInServer          // so none was sent
	StillSending
	DMsClosed
	RefusedByDiscord
	Unanswered // by Discord, so it may have arrived
)

// dm is a DM that is being sent, or was withheld.
type dm struct {
	withheld Delivery      // why none is sent, or zero
	finished chan struct{} // closed once the fields below are final
	sent     models.Case   // with the message's address, if it arrived
	err      error
}

// sendDM tells the member first, since a kick or ban leaves no way to reach
// them. It returns when the DM has arrived or failed, or is taking too long.
func (s *Sanctions) sendDM(ctx context.Context, actor app.Actor, t target, c models.Case, silent bool) *dm {
	switch {
	case silent:
		return &dm{withheld: Silenced}
	case !t.present:
		return &dm{withheld: NotInServer}
	}
	message := &dm{finished: make(chan struct{}), sent: c}
	names := wording.For(permissions.Member{ID: t.ID, Roles: t.Roles}, actor.Server, actor.Policy, actor.Catalog, actor.Now)
	go func() {
		defer close(message.finished)
		ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), dmTimeout)
		defer cancel()
		message.err = s.deliver(ctx, names, &message.sent)
	}()
	select {
	case <-message.finished:
	case <-time.After(dmPatience):
	}
	return message
}

func (s *Sanctions) deliver(ctx context.Context, names wording.Names, c *models.Case) error {
	// Without the profile the DM is unsigned, which gives nothing away.
	signature, _ := s.profiles.Name(ctx, c.GuildID, c.ModeratorID)
	channel, err := s.discord.OpenDM(ctx, c.UserID)
	if err != nil {
		return err
	}
	message, err := s.discord.Send(ctx, channel, names.CaseDM(*c, cmp.Or(signature, wording.Unsigned)).Message())
	if err != nil {
		return err
	}
	c.DMChannelID, c.DMMessageID = channel, message
	s.saveDM(ctx, *c)
	return nil
}

// saveDM lets a case's job find the DM. Nothing else depends on that.
func (s *Sanctions) saveDM(ctx context.Context, c models.Case) {
	if err := s.cases.SaveDM(ctx, c); err != nil {
		s.logger.Warn("cannot record a case's DM", "guild", c.GuildID, "case", c.Number, "error", err)
	}
}

func (m *dm) delivery() Delivery {
	if m.withheld != 0 {
		return m.withheld
	}
	select {
	case <-m.finished:
	default:
		return StillSending
	}
	switch {
	case m.err == nil:
		return Delivered
	case rest.HasCode(m.err, discordgo.ErrCodeCannotSendMessagesToThisUser, codeNoSharedServer):
		return DMsClosed
	case rest.Refused(m.err):
		return RefusedByDiscord
	}
	return Unanswered
}

// takeBack deletes the DM about an action that failed, and reports whether the
// member is certainly left without one.
func (s *Sanctions) takeBack(ctx context.Context, m *dm) bool {
	if m.withheld != 0 {
		return true
	}
	<-m.finished
	if m.err != nil {
		return rest.Refused(m.err)
	}
	return s.deleteDM(ctx, m.sent) == nil
}

func (s *Sanctions) deleteDM(ctx context.Context, c models.Case) error {
	if c.DMMessageID == 0 {
		return nil
	}
	err := s.discord.DeleteMessage(ctx, c.DMChannelID, c.DMMessageID, "")
	if err != nil && !rest.HasCode(err, discordgo.ErrCodeUnknownMessage) {
		return err
	}
	c.DMChannelID, c.DMMessageID = 0, 0
	s.saveDM(ctx, c)
	return nil
}
