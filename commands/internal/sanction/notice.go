package sanction

import (
	"cmp"
	"context"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	// Unsigned stands in for the name of a moderator who has no profile.
	Unsigned = "The moderators"

	dmPatience = 3 * time.Second  // how long an action waits for its DM
	dmTimeout  = 10 * time.Second // how long the DM then keeps trying

	codeNoSharedServer = 50278
)

// notice is the DM that tells a member of a case.
type notice struct {
	withheld string        // why none is sent
	over     chan struct{} // closed once the fields below are final
	sent     models.Case   // with the message's address, if it arrived
	err      error
}

// notify tells the member first, since a kick or ban leaves no way to reach
// them. It returns when the DM has arrived or failed, or is taking too long.
func (d *Desk) notify(scene *ui.Scene, t target, c models.Case) *notice {
	switch {
	case scene.Bool("silent"):
		return &notice{withheld: "No DM was sent, as you asked."}
	case !t.present:
		return &notice{withheld: "No DM was sent: they are not in this server."}
	}
	n := &notice{over: make(chan struct{}), sent: c}
	names := d.s.Names(scene.Server, scene.Policy, permissions.Member{ID: t.ID, Roles: t.Roles})
	go func() {
		defer close(n.over)
		ctx, cancel := context.WithTimeout(context.WithoutCancel(scene), dmTimeout)
		defer cancel()
		n.err = d.send(ctx, names, &n.sent)
	}()
	select {
	case <-n.over:
	case <-time.After(dmPatience):
	}
	return n
}

func (d *Desk) send(ctx context.Context, names wording.Names, c *models.Case) error {
	// Without the profile the DM is unsigned, which gives nothing away.
	name, _ := d.Profile(ctx, c.GuildID, c.ModeratorID)
	panel := letter(names, *c, cmp.Or(name, Unsigned))
	channel, err := d.s.REST.OpenDM(ctx, c.UserID)
	if err != nil {
		return err
	}
	message, err := d.s.REST.Send(ctx, channel, rest.Message{Embeds: []*discordgo.MessageEmbed{panel.Embed()}})
	if err != nil {
		return err
	}
	c.DMChannelID, c.DMMessageID = channel, message
	d.storeAddress(ctx, *c)
	return nil
}

// storeAddress lets a case's job find the DM. Nothing else depends on that.
func (d *Desk) storeAddress(ctx context.Context, c models.Case) {
	err := d.s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Select("dm_channel_id", "dm_message_id").Updates(&c).Error })
	if err != nil {
		d.s.Log.Warn("cannot record a case's DM", "guild", c.GuildID, "case", c.Number, "error", err)
	}
}

// Profile returns the name that a moderator signs with, or nothing.
func (d *Desk) Profile(ctx context.Context, guild, moderator permissions.ID) (string, error) {
	var profile models.ModProfile
	err := d.s.DB.Read(ctx).Where("guild_id = ? AND user_id = ?", guild, moderator).Find(&profile).Error
	return profile.Name, err
}

// status tells the moderator whether the member knows.
func (n *notice) status() string {
	if n.withheld != "" {
		return n.withheld
	}
	select {
	case <-n.over:
	default:
		return "The DM to them is slow, and may not arrive."
	}
	switch {
	case n.err == nil:
		return "They were told by DM."
	case rest.HasCode(n.err, discordgo.ErrCodeCannotSendMessagesToThisUser, codeNoSharedServer):
		return "The DM did not arrive: their DMs are closed."
	case rest.Refused(n.err):
		return "The DM did not arrive: Discord refused it."
	}
	return "The DM may not have arrived: Discord did not answer."
}

// takeBack deletes the DM about an action that failed, and reports whether the
// member is certainly left without one.
func (d *Desk) takeBack(ctx context.Context, n *notice) bool {
	if n.withheld != "" {
		return true
	}
	<-n.over
	if n.err != nil {
		return rest.Refused(n.err)
	}
	return d.unsend(ctx, n.sent) == nil
}

func (d *Desk) unsend(ctx context.Context, c models.Case) error {
	if c.DMMessageID == 0 {
		return nil
	}
	err := d.s.REST.DeleteMessage(ctx, c.DMChannelID, c.DMMessageID, "")
	if err != nil && !rest.HasCode(err, discordgo.ErrCodeUnknownMessage) {
		return err
	}
	c.DMChannelID, c.DMMessageID = 0, 0
	d.storeAddress(ctx, c)
	return nil
}
