package channels

import (
	"context"
	"maps"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
)

const (
	// maxRefusals ends a sync in which Discord refuses one overwrite after another, as
	// it bans an address that draws too many refusals.
	maxRefusals = 25

	codeOnboardingHidden = 350003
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
	guild   ID
	reason  string
	channel overwrites.Channel // with its baselines as they are stored
}

func (s *Syncer) sync(ctx context.Context, guild, channel ID, reason string) (syncResult, error) {
	unlock, err := s.syncing.Lock(ctx, channel)
	if err != nil {
		return syncResult{}, err
	}
	defer unlock()

	for sent := 0; ; {
		a := &attempt{Syncer: s, guild: guild, reason: reason}
		a.Sent = sent
		again, err := a.run(ctx, channel)
		if err != nil || !again {
			return a.syncResult, err
		}
		sent = a.Sent
	}
}

// run reports whether it stopped because the channel may have changed under it.
func (a *attempt) run(ctx context.Context, id ID) (again bool, err error) {
	policy, err := a.gate.Policy(ctx, a.guild)
	if err != nil {
		return false, err
	}
	records, err := a.records(ctx, a.guild, id)
	if err != nil {
		return false, err
	}
	server := a.servers.Guild(a.guild)
	if server == nil {
		a.Obstacles = []overwrites.Obstacle{{Cause: overwrites.NotArrived}}
		return false, nil
	}
	planner := a.planner(server, policy)

	// The cache may not show the bot's own last writes yet, and a baseline taken
	// from it could record those as the original.
	fresh, err := a.discord.Channel(ctx, id)
	if isGone(err) {
		a.drift.end(id)
		a.returns.track(a.guild, id, nil)
		return false, a.stored.Forget(ctx, a.guild, id)
	}
	fresh.ID = id
	a.channel = records.Of(fresh)
	cached, known := server.Channel(id)
	obstacle := outOfReach(fresh, known, err)
	if obstacle == nil {
		a.cacheLags = !maps.Equal(overwrites.Of(cached), overwrites.Of(fresh))
		return a.update(ctx, server, planner)
	}
	if a.channel.Lock != nil || len(a.channel.Baselines) > 0 || !planner.Layers(fresh, nil).Empty() {
		a.Obstacles = []overwrites.Obstacle{*obstacle}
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
func (a *attempt) update(ctx context.Context, server *guilds.Guild, planner *overwrites.Planner) (again bool, err error) {
	var rolesUnread *overwrites.Obstacle
	if a.channel.Lock.Running(a.gate.Now()) {
		if rolesUnread, err = a.readRoles(ctx, server, planner.MembersToLookUp(a.channel)); err != nil {
			return false, err
		}
	}
	r := planner.Resolve(a.channel)
	plan := r.Plan()
	a.After, a.Left = r.Live, len(plan.Steps)
	if len(plan.Baselines) == 0 {
		a.drift.end(a.channel.ID)
	} else {
		a.drift.begin(a.guild, a.channel.ID, r.Live)
	}

	if obstacle := overwrites.Unmanageable(server, a.channel.Channel); obstacle != nil && a.Left > 0 {
		a.Obstacles = []overwrites.Obstacle{*obstacle}
		return false, a.save(ctx, r.Recorded(r.Live, func(ID) bool { return false }))
	}
	if err := a.save(ctx, plan.Baselines); err != nil {
		return false, err
	}
	again, err = a.carryOut(ctx, server, r, plan)
	if rolesUnread != nil && len(a.Obstacles) == 0 {
		a.Obstacles = append(a.Obstacles, *rolesUnread)
	}
	return again, err
}

// carryOut takes a plan's steps as far as it can, and stores where that has led.
func (a *attempt) carryOut(ctx context.Context, server *guilds.Guild, r overwrites.Resolution, plan overwrites.Plan) (again bool, err error) {
	run := &stepRunner{attempt: a, server: server, progress: r.NewProgress(), unconfirmed: map[ID]bool{}, gone: map[ID]bool{}}
	again = run.takeAll(ctx, plan.Steps)
	live := run.progress.Live
	a.After, a.Obstacles, a.absent = live, run.progress.Obstacles, len(run.gone) > 0
	a.Left = 0
	var bitsLeft guilds.Permissions
	for id, wanted := range r.Wanted {
		if left := overwrites.Difference(live[id], wanted); left != 0 && !run.gone[id] {
			a.Left++
			bitsLeft |= left
		}
	}
	a.onlyReadingLeft = bitsLeft == guilds.ViewChannel
	a.drift.edit(a.channel.ID, func(d *drift) {
		d.countRepair(r, live, a.gate.Now())
		d.left, d.unconfirmed, d.refused = live, run.unconfirmed, a.Obstacles
	})

	next := r.Recorded(live, func(id ID) bool { return run.unconfirmed[id] })
	for id, row := range next {
		row.Absent = run.gone[id]
		next[id] = row
		if _, hasOverwrite := live[id]; row.Absent && !hasOverwrite && !r.HasLayers() {
			delete(next, id) // they left, and their overwrite went with them
		}
	}
	return again, a.save(ctx, next)
}

func (a *attempt) save(ctx context.Context, next overwrites.Baselines) error {
	was := a.channel.Baselines
	a.channel.Baselines = next
	a.returns.track(a.guild, a.channel.ID, next)
	return a.stored.SaveBaselines(ctx, a.guild, a.channel.ID, was, next)
}
