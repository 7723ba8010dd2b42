package overwrites

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
)

// outcome is a Report, with what only the keeper needs.
type outcome struct {
	Report
	absent    bool // a change waits for a member who has left
	cacheLags bool // the cache did not show the channel as Discord has it
}

// pass is one attempt to bring a channel in step.
type pass struct {
	*Keeper
	outcome
	guild, channel ID
	reason         string
	ledger         ledger // as it is stored
	lock           *storage.Lock
}

func (k *Keeper) sync(ctx context.Context, guild, channel ID, reason string) (outcome, error) {
	end, err := k.turns.Lock(ctx, channel)
	if err != nil {
		return outcome{}, err
	}
	defer end()

	for sent := 0; ; {
		p := &pass{Keeper: k, guild: guild, channel: channel, reason: reason}
		p.Sent = sent
		again, err := p.run(ctx)
		if err != nil || !again {
			return p.outcome, err
		}
		sent = p.Sent
	}
}

// run reports whether it stopped because the channel may have changed under it.
func (p *pass) run(ctx context.Context) (again bool, err error) {
	policy, err := p.s.Policies.Policy(ctx, p.guild)
	if err != nil {
		return false, err
	}
	stored, err := p.load(ctx, p.guild, p.channel)
	if err != nil {
		return false, err
	}
	p.ledger, p.lock = stored.ledgers[p.channel], stored.locks[p.channel]
	guild := p.s.Guilds.Guild(p.guild)
	if guild == nil {
		p.Problem = notArrived
		return false, nil
	}
	v := p.survey(guild, policy)

	// The cache may not show the bot's own last writes yet, and a baseline taken
	// from it could record those as the original.
	channel, err := p.s.REST.Channel(ctx, p.channel)
	if rest.HasCode(err, discordgo.ErrCodeUnknownChannel) {
		return false, p.forget(ctx)
	}
	cached, known := guild.Channel(p.channel)
	problem := outOfReach(channel, known, err)
	if problem == "" {
		p.cacheLags = !maps.Equal(sheetOf(cached), sheetOf(channel))
		return p.keep(ctx, v, channel)
	}
	if p.lock != nil || len(p.ledger) > 0 || !v.layers(guilds.Channel{ID: p.channel}, nil).empty() {
		p.Problem = problem
	}
	return false, nil
}

// keep makes a freshly read channel what its layers need.
func (p *pass) keep(ctx context.Context, v *survey, channel guilds.Channel) (again bool, err error) {
	live := sheetOf(channel)
	var unread string
	if running(p.lock, v.now) {
		if unread, err = p.readRoles(ctx, v.singledOut(channel, p.ledger.original(live))); err != nil {
			return false, err
		}
	}
	layers := v.layers(channel, p.lock)
	plan := layers.plan(live, p.ledger)
	if layers.empty() {
		p.watch.end(p.channel)
	} else {
		p.watch.begin(p.guild, p.channel, live)
	}
	p.watch.edit(p.channel, func(c *watched) {
		c.judge(live, plan, v.now)
		c.left = maps.Clone(live)
	})
	p.Left = len(plan.steps)
	if p.Left > 0 && !v.guild.PermissionsIn(channel, v.bot, v.guild.BotRoles).Has(guilds.ManageRoles) {
		p.Problem = wording.LacksInChannel(guilds.ManageRoles)
		return false, nil
	}
	if err := p.store(ctx, plan.ledger); err != nil {
		return false, err
	}
	again, err = p.carryOut(ctx, v, plan, live)
	p.Problem = cmp.Or(p.Problem, unread)
	return again, err
}

// carryOut takes a plan's steps as far as it can, and stores where that has led.
func (p *pass) carryOut(ctx context.Context, v *survey, plan plan, live sheet) (again bool, err error) {
	unsettled, absent := map[ID]bool{}, map[ID]bool{}
	for i, step := range plan.steps {
		if p.Problem != "" && step.stage != plan.steps[i-1].stage {
			break // the next stage is safe only after all of this one
		}
		// A request replaces the whole overwrite, so it must not rest on an old
		// reading. Having sent something, the next pass has less to do.
		if again = i > 0 && !absent[plan.steps[i-1].ID] && p.Problem == "" && p.changed(live, step.ID); again {
			break
		}
		err := p.send(ctx, step)
		if err == nil {
			live.take(step)
			p.Sent, p.Left = p.Sent+1, p.Left-1
			continue
		}
		unsettled[step.ID] = !rest.Refused(err) || isUnknownSubject(err)
		if isUnknownSubject(err) {
			absent[step.ID], p.absent, p.Left = true, true, p.Left-1
		} else if !p.blame(v, step, err) {
			break
		}
	}

	p.watch.edit(p.channel, func(c *watched) { c.left, c.doubted = live, unsettled })
	next := plan.ledger.releasing(live, plan.original, unsettled)
	for id, row := range next {
		row.Absent = absent[id]
		next[id] = row
	}
	return again, p.store(ctx, next)
}

// changed reports whether the cache disagrees about bits that the keeper does not
// hold, which hints at an admin's change since the channel was read.
func (p *pass) changed(live sheet, subject ID) bool {
	guild := p.s.Guilds.Guild(p.guild)
	if guild == nil {
		return false
	}
	cached, _ := guild.Channel(p.channel)
	return difference(sheetOf(cached)[subject], live[subject])&^guilds.Permissions(p.ledger[subject].Held) != 0
}

func (p *pass) send(ctx context.Context, s step) error {
	if !s.remove {
		return p.s.REST.SetOverwrite(ctx, p.channel, s.Overwrite, p.reason)
	}
	if err := p.s.REST.DeleteOverwrite(ctx, p.channel, s.ID, p.reason); !isUnknownSubject(err) {
		return err
	}
	return nil
}

func isUnknownSubject(err error) bool {
	return rest.HasCode(err, discordgo.ErrCodeUnknownOverwrite,
		discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser, discordgo.ErrCodeUnknownRole)
}

// store makes the stored ledger next, writing only the rows that differ.
func (p *pass) store(ctx context.Context, next ledger) error {
	var put []storage.Baseline
	var drop []ID
	for id, row := range next {
		row.GuildID, row.ChannelID = p.guild, p.channel
		if next[id] = row; row != p.ledger[id] {
			put = append(put, row)
		}
	}
	for id := range p.ledger {
		if _, kept := next[id]; !kept {
			drop = append(drop, id)
		}
	}
	if p.ledger = next; len(put)+len(drop) == 0 {
		return nil
	}
	err := p.s.DB.WriteGuild(ctx, p.guild, func(tx *gorm.DB) error {
		for batch := range slices.Chunk(drop, 500) {
			if err := inChannel(tx, p.guild, p.channel).Where("subject_id IN ?", batch).Delete(&storage.Baseline{}).Error; err != nil {
				return err
			}
		}
		if len(put) == 0 {
			return nil
		}
		return tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(&put).Error
	})
	if err != nil {
		return fmt.Errorf("store the baselines of channel %s: %w", p.channel, err)
	}
	return nil
}

// forget drops the records of a deleted channel.
func (p *pass) forget(ctx context.Context) error {
	p.watch.end(p.channel)
	return p.s.DB.Write(ctx, func(tx *gorm.DB) error {
		if err := inChannel(tx, p.guild, p.channel).Delete(&storage.Baseline{}).Error; err != nil {
			return err
		}
		_, err := removeLock(tx, p.guild, p.channel)
		return err
	})
}

func inChannel(db *gorm.DB, guild, channel ID) *gorm.DB {
	return db.Where("guild_id = ? AND channel_id = ?", guild, channel)
}
