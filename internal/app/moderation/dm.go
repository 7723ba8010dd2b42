package moderation

import (
	"cmp"
	"context"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/caseinfo"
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

// firstNotice is what a case says of its DM before any is sent.
func firstNotice(t target, silent bool) caseinfo.Notice {
	switch {
	case silent:
		return ""
	case !t.present:
		return caseinfo.NoticeAbsent
	}
	return caseinfo.NoticeSending
}

// sendDM tells the member first, since a kick or ban leaves no way to reach
// them. It returns when the DM has arrived or failed, or is taking too long.
func (s *Sanctions) sendDM(ctx context.Context, actor app.Actor, t target, c models.Case) *dm {
	switch c.Notice {
	case "":
		return &dm{withheld: Silenced}
	case caseinfo.NoticeAbsent:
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
	channel, message, err := tell(ctx, s.discord, c.UserID, names.CaseDM(*c, cmp.Or(signature, wording.Unsigned)))
	switch {
	case err == nil:
		c.Notice, c.DMChannelID, c.DMMessageID = caseinfo.NoticeArrived, channel, message
	case rest.Refused(err):
		c.Notice = caseinfo.NoticeFailed
	}
	s.saveDM(ctx, *c)
	return err
}

// tell sends a DM, and returns its address.
func tell(ctx context.Context, discord *rest.Client, user permissions.ID, embed wording.Embed) (channel, message permissions.ID, err error) {
	if channel, err = discord.OpenDM(ctx, user); err == nil {
		message, err = discord.Send(ctx, channel, embed.Message())
	}
	return channel, message, err
}

// saveDM records whether the DM arrived, and lets the case's job find it.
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
	return deliveryOf(m.err)
}

func deliveryOf(err error) Delivery {
	switch {
	case err == nil:
		return Delivered
	case rest.HasCode(err, discordgo.ErrCodeCannotSendMessagesToThisUser, codeNoSharedServer):
		return DMsClosed
	case rest.Refused(err):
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
	c.Notice, c.DMChannelID, c.DMMessageID = caseinfo.NoticeFailed, 0, 0
	s.saveDM(ctx, c)
	return nil
}
