package moderation

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// confirmedTimedBan returns the ban whose timer is running, checked against Discord: it
// cancels the timer of one that someone has lifted or replaced. sawUnban says that an
// event reported an unban. The caller holds the lock on the person.
func (s *Sanctions) confirmedTimedBan(ctx context.Context, p person, sawUnban bool) (*models.Case, error) {
	ban, err := s.cases.TimedBan(ctx, p.guild, p.user)
	if ban == nil {
		return nil, err
	}
	reason, banned, err := s.discord.Banned(ctx, p.guild, p.user)
	if err != nil {
		return nil, err
	}
	// A ban taken over from someone else has no mark, so after an unban the same
	// reason proves nothing.
	if banned && owns(*ban, reason) && (!sawUnban || anyMark.MatchString(reason)) {
		return ban, nil
	}
	if err := s.cases.CancelTimer(ctx, *ban); err != nil {
		return nil, err
	}
	s.log.Announce(ctx, p.guild, func(wording.Names) wording.Embed {
		return wording.Embed{Title: fmt.Sprintf("Case #%d · Timer cancelled", ban.Number), Lines: []string{
			"The ban of " + phrase.User(p.user) + " was lifted or replaced outside this bot, which will not end it.",
		}}
	})
	return nil, nil
}

// RetryNow cuts short the wait of a server's failing unbans and cases, as the bot may
// have been given back a permission.
func (s *Sanctions) RetryNow(ctx context.Context, guild permissions.ID) error {
	return s.scheduler.Hurry(ctx, guild, storage.JobUnban, storage.JobCase)
}

// EndBan is the job that ends a timed ban. The scheduler backs off if it fails.
func (s *Sanctions) EndBan(ctx context.Context, job storage.Job) (again time.Time, err error) {
	p := person{job.GuildID, job.TargetID}
	again, err = s.lift(ctx, p)
	if err == nil || job.Failures > 0 || ctx.Err() != nil {
		return again, err
	}
	s.log.Announce(ctx, p.guild, func(names wording.Names) wording.Embed {
		missing := guilds.BanMembers &^ names.Guild.BotPermissions()
		cause := cmp.Or(wording.RefusedAction(err, guilds.BanMembers, missing), "The bot's log has the cause.")
		return wording.Embed{Title: "A ban did not end on time", Colour: wording.Careful, Lines: []string{
			"The bot could not unban " + phrase.User(p.user) + ". " + cause,
			"It will keep trying, less and less often.",
		}}
	})
	return again, err
}

func (s *Sanctions) lift(ctx context.Context, p person) (again time.Time, err error) {
	unlock, err := s.people.Lock(ctx, p)
	if err != nil {
		return time.Time{}, err
	}
	defer unlock()
	if err := s.settleAll(ctx, p, true); err != nil {
		return time.Time{}, err
	}
	ban, err := s.confirmedTimedBan(ctx, p, false)
	if ban == nil {
		return time.Time{}, err
	}
	now := s.gate.Now()
	if ends := ban.ExpiresAt.Time(); ends.After(now) {
		return ends, nil // extended while this job waited
	}

	c, err := s.cases.TimerCase(ctx, *ban) // all tries share one case
	if err != nil {
		return time.Time{}, err
	}
	if c == nil {
		c = &models.Case{
			GuildID: p.guild, UserID: p.user, Kind: models.CaseUnban, ModeratorRank: ban.ModeratorRank, UserName: ban.UserName,
			Reason: fmt.Sprintf("The ban of case #%d ran out.", ban.Number), OpenedAt: models.At(now),
		}
	}
	if err := s.open(ctx, c); err != nil {
		return time.Time{}, err
	}
	unban := func() error { return s.discord.Unban(ctx, p.guild, p.user, auditReason("Timer", *c)) }
	return time.Time{}, s.carryOut(ctx, c, unban)
}
