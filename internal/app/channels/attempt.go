package channels

import (
	"cmp"
	"context"
	"maps"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
)

// syncResult is a Report, with what only the syncer needs.
type syncResult struct {
	Report
	absent    bool // a change waits for a member who has left
	cacheLags bool // the cache did not show the channel as Discord has it
}

// attempt is one try at bringing a channel in step, from one reading of it.
type attempt struct {
	*Syncer
	syncResult
	guild, channel ID
	reason         string

	baselines overwrites.Baselines // as they are stored
	lock      *storage.Lock
}

func (s *Syncer) sync(ctx context.Context, guild, channel ID, reason string) (syncResult, error) {
	unlock, err := s.syncing.Lock(ctx, channel)
	if err != nil {
		return syncResult{}, err
	}
	defer unlock()

	for sent := 0; ; {
		a := &attempt{Syncer: s, guild: guild, channel: channel, reason: reason}
		a.Sent = sent
		again, err := a.run(ctx)
		if err != nil || !again {
			return a.syncResult, err
		}
		sent = a.Sent
	}
}

// run reports whether it stopped because the channel may have changed under it.
func (a *attempt) run(ctx context.Context) (again bool, err error) {
	policy, err := a.gate.Policy(ctx, a.guild)
	if err != nil {
		return false, err
	}
	records, err := a.stored.Records(ctx, a.guild, a.channel)
	if err != nil {
		return false, err
	}
	a.baselines, a.lock = records.Baselines[a.channel], records.Locks[a.channel]
	server := a.servers.Guild(a.guild)
	if server == nil {
		a.Obstacle = &overwrites.Obstacle{Cause: overwrites.NotArrived}
		return false, nil
	}
	planner := a.planner(server, policy)

	// The cache may not show the bot's own last writes yet, and a baseline taken
	// from it could record those as the original.
	channel, err := a.discord.Channel(ctx, a.channel)
	if rest.HasCode(err, discordgo.ErrCodeUnknownChannel) {
		a.drift.end(a.channel)
		return false, a.stored.Forget(ctx, a.guild, a.channel)
	}
	cached, known := server.Channel(a.channel)
	obstacle := outOfReach(channel, known, err)
	if obstacle == nil {
		a.cacheLags = !maps.Equal(overwrites.Of(cached), overwrites.Of(channel))
		return a.update(ctx, server, planner, channel)
	}
	if a.lock != nil || len(a.baselines) > 0 || !planner.Layers(guilds.Channel{ID: a.channel}, nil).Empty() {
		a.Obstacle = obstacle
	}
	return false, nil
}

// outOfReach says why a channel as it was fetched cannot be worked on, if so.
// known is whether its server lists it.
func outOfReach(channel guilds.Channel, known bool, err error) *overwrites.Obstacle {
	switch {
	case err != nil:
		return failed(err)
	case channel.Hidden:
		return &overwrites.Obstacle{Cause: overwrites.CannotView}
	case !known:
		return &overwrites.Obstacle{Cause: overwrites.NotArrived}
	}
	return nil
}

func failed(err error) *overwrites.Obstacle {
	return &overwrites.Obstacle{Cause: overwrites.DiscordFailed, Err: err}
}

// update makes a freshly read channel what its layers need.
func (a *attempt) update(ctx context.Context, server *guilds.Guild, planner *overwrites.Planner, channel guilds.Channel) (again bool, err error) {
	live, now := overwrites.Of(channel), a.gate.Now()
	var rolesUnread *overwrites.Obstacle
	if a.lock.Running(now) {
		members := planner.MembersToLookUp(channel, a.baselines.Original(live))
		if rolesUnread, err = a.readRoles(ctx, server, members); err != nil {
			return false, err
		}
	}
	layers := planner.Layers(channel, a.lock)
	plan := layers.Plan(live, a.baselines)
	if layers.Empty() {
		a.drift.end(a.channel)
	} else {
		a.drift.begin(a.guild, a.channel, live)
	}
	a.drift.edit(a.channel, func(d *drift) {
		d.judge(live, plan, now)
		d.left = maps.Clone(live)
	})

	a.Left = len(plan.Steps)
	if a.Left > 0 && !server.BotPermissionsIn(channel).Has(guilds.ManageRoles) {
		a.Obstacle = &overwrites.Obstacle{Cause: overwrites.LacksInChannel, Permissions: guilds.ManageRoles}
		return false, nil
	}
	if err := a.save(ctx, plan.Baselines); err != nil {
		return false, err
	}
	again, err = a.carryOut(ctx, server, plan, live)
	a.Obstacle = cmp.Or(a.Obstacle, rolesUnread)
	return again, err
}

// carryOut takes a plan's steps as far as it can, and stores where that has led.
func (a *attempt) carryOut(ctx context.Context, server *guilds.Guild, plan overwrites.Plan, live overwrites.Set) (again bool, err error) {
	unconfirmed, absent := map[ID]bool{}, map[ID]bool{}
	for i, step := range plan.Steps {
		if a.Obstacle != nil && step.Stage != plan.Steps[i-1].Stage {
			break // the next stage is safe only after all of this one
		}
		// A request replaces the whole overwrite, so it must not rest on an old
		// reading. Having sent something, the next attempt has less to do.
		justSent := i > 0 && !absent[plan.Steps[i-1].ID] && a.Obstacle == nil
		if justSent && a.changedByHand(live, step.ID) {
			again = true
			break
		}
		err := a.send(ctx, step)
		if err == nil {
			live.Apply(step)
			a.Sent++
			a.Left--
			continue
		}
		unconfirmed[step.ID] = !rest.Refused(err) || isUnknownSubject(err)
		if isUnknownSubject(err) {
			absent[step.ID], a.absent = true, true
			a.Left--
		} else if !a.noteRefusal(server, step, err) {
			break
		}
	}
	a.drift.edit(a.channel, func(d *drift) { d.left, d.unconfirmed = live, unconfirmed })

	next := plan.Baselines.Releasing(live, plan.Original, unconfirmed)
	for id, row := range next {
		row.Absent = absent[id]
		next[id] = row
	}
	return again, a.save(ctx, next)
}

// noteRefusal notes why a step failed, and reports whether the cause lies in that one
// overwrite, so that others are worth trying.
func (a *attempt) noteRefusal(server *guilds.Guild, step overwrites.Step, err error) (isolated bool) {
	channel, _ := server.Channel(a.channel)
	obstacle := overwrites.Unwritable(server, channel, step)
	if obstacle == nil || !rest.HasCode(err, discordgo.ErrCodeMissingPermissions) {
		a.Obstacle = failed(err)
		return false
	}
	a.Obstacle = cmp.Or(a.Obstacle, obstacle) // the first affects the most members
	return obstacle.Cause == overwrites.ForeignPermissions
}

// changedByHand reports whether the cache disagrees about bits that the bot does not
// hold, which hints at an admin's change since the channel was read.
func (a *attempt) changedByHand(live overwrites.Set, subject ID) bool {
	server := a.servers.Guild(a.guild)
	if server == nil {
		return false
	}
	cached, _ := server.Channel(a.channel)
	held := guilds.Permissions(a.baselines[subject].Held)
	return overwrites.Difference(overwrites.Of(cached)[subject], live[subject])&^held != 0
}

func (a *attempt) send(ctx context.Context, step overwrites.Step) error {
	if !step.Remove {
		return a.discord.SetOverwrite(ctx, a.channel, step.Overwrite, a.reason)
	}
	if err := a.discord.DeleteOverwrite(ctx, a.channel, step.ID, a.reason); !isUnknownSubject(err) {
		return err
	}
	return nil
}

func isUnknownSubject(err error) bool {
	return rest.HasCode(err, discordgo.ErrCodeUnknownOverwrite,
		discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser, discordgo.ErrCodeUnknownRole)
}

func (a *attempt) save(ctx context.Context, next overwrites.Baselines) error {
	was := a.baselines
	a.baselines = next
	return a.stored.SaveBaselines(ctx, a.guild, a.channel, was, next)
}
