package overwrites

import (
	"context"
	"fmt"
	"strings"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/storage"
)

// tellStuck posts a channel's problem, unless it has had one ever since the last post.
func (k *Keeper) tellStuck(ctx context.Context, guild, channel ID, problem string) error {
	row := storage.StuckChannel{GuildID: guild, ChannelID: channel}
	found := k.s.DB.Read(ctx).Find(&row)
	switch told := found.RowsAffected > 0; {
	case found.Error != nil, told == (problem != ""):
		return found.Error
	case told:
		return k.s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Delete(&row).Error })
	}
	err := k.post(ctx, guild, channel, "A channel is out of step",
		"The permissions in %s are not what its rule, lock and suspensions need.", problem, "The bot keeps trying.")
	if err != nil {
		return err
	}
	return k.s.DB.Write(ctx, func(tx *gorm.DB) error { return tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&row).Error })
}

// tellPutBack posts that someone's change to a channel was undone, if one was.
func (k *Keeper) tellPutBack(ctx context.Context, guild, channel ID) error {
	c := k.watch.get(channel)
	if !c.untold {
		return nil
	}
	advice := "To change who reads and writes there, use `/config channels`, `/unlock` or `/channel unsuspend`."
	if c.strikes >= patience {
		advice = "This keeps happening, so the bot will wait ever longer before it does so again, and post no more of it. " +
			"Discord's audit log shows who or which bot makes the changes."
	}
	err := k.post(ctx, guild, channel, "A channel's permissions were put back",
		"Permissions in %s that its rule, lock or suspensions need were changed in Discord. The bot has put them back.", advice)
	if err == nil {
		k.watch.edit(channel, func(now *watched) { now.untold = now.untold && now.strikes != c.strikes })
	}
	return err
}

// post tells the log channel of a channel, which format names. After an error a
// later try may work.
func (k *Keeper) post(ctx context.Context, guild, channel ID, title, format string, more ...string) error {
	policy, err := k.s.Policies.Policy(ctx, guild)
	if server := k.s.Guilds.Guild(guild); err == nil && server != nil {
		lines := append([]string{fmt.Sprintf(format, k.s.LogNames(server, policy).Channel(channel))}, more...)
		_, err = k.s.Post(ctx, policy, &discordgo.MessageEmbed{Title: title, Description: strings.Join(lines, "\n")})
	}
	return err
}
