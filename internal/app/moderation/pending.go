package moderation

import (
	"context"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// settleAfter gives a request whose answer was lost the time to land.
const settleAfter = 15 * time.Second

// close gives a case its final state, with all that its action entails, and leaves the rest
// to its job. It is safe to repeat after an error.
func (s *Sanctions) close(ctx context.Context, c *models.Case, state models.CaseState) error {
	if state == models.CaseDone {
		if err := s.removeAfterCase(ctx, *c); err != nil {
			return err
		}
	}
	defer s.scheduler.Wake()
	return s.cases.Close(ctx, c, state, s.gate.Now())
}

// FollowCase is a case's job. It settles a case that is still pending, and runs
// again once that is closed: to post it, or to take back the DM of a failure.
// If Discord is in trouble it fails, and so is tried again.
func (s *Sanctions) FollowCase(ctx context.Context, job storage.Job) (again time.Time, err error) {
	return time.Time{}, s.followCase(ctx, job.GuildID, int64(job.TargetID))
}

func (s *Sanctions) followCase(ctx context.Context, guild permissions.ID, number int64) error {
	c, err := s.cases.Get(ctx, guild, number)
	if err != nil {
		return err
	}
	if c.State == models.CaseDone {
		_, err := s.log.SendAbout(ctx, guild, keptFrom(c), casePost(c))
		return err
	}
	unlock, err := s.people.Lock(ctx, about(c))
	if err != nil {
		return err
	}
	defer unlock()

	c, err = s.cases.Get(ctx, guild, number) // its command may have finished meanwhile
	switch {
	case err != nil:
		return err
	case c.State == models.CasePending:
		return s.settle(ctx, c)
	case c.State == models.CaseFailed:
		if err := s.deleteDM(ctx, c); !rest.Refused(err) {
			return err
		}
	}
	return nil
}

func (s *Sanctions) hasPending(ctx context.Context, p person, kind models.CaseKind) (bool, error) {
	pending, err := s.cases.Pending(ctx, p.guild, p.user)
	return slices.ContainsFunc(pending, func(c models.Case) bool { return c.Kind == kind }), err
}

// settleAll settles a person's pending cases, before a new action covers their
// traces. Bans are left out unless asked for, since only a bot that may ban can see them.
func (s *Sanctions) settleAll(ctx context.Context, p person, bans bool) error {
	pending, err := s.cases.Pending(ctx, p.guild, p.user)
	if err != nil {
		return err
	}
	if !bans {
		pending = slices.DeleteFunc(pending, aboutBan)
	}
	for _, c := range pending {
		if err := s.settle(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

// settle closes a pending case by what can be seen now. It never repeats the
// action, which a moderator may have thought better of.
func (s *Sanctions) settle(ctx context.Context, c models.Case) error {
	happened, err := s.happened(ctx, c)
	switch {
	case err != nil:
		return err
	case happened:
		return s.close(ctx, &c, models.CaseDone)
	}
	if err := s.close(ctx, &c, models.CaseFailed); err != nil || c.ModeratorID == 0 {
		return err
	}
	// No reply has told the moderator of this.
	s.log.AnnounceAbout(ctx, c.GuildID, keptFrom(c), casePost(c))
	return nil
}

// happened reports whether a case's action has taken effect.
func (s *Sanctions) happened(ctx context.Context, c models.Case) (bool, error) {
	switch c.Kind {
	case models.CaseWarn, models.CaseNote:
		return true, nil // the case is all there is to it
	case models.CaseSuspend, models.CaseUnsuspend:
		return s.suspensionWritten(ctx, c)
	case models.CaseBan, models.CaseUnban:
		reason, banned, err := s.discord.Banned(ctx, c.GuildID, c.UserID)
		if c.Kind == models.CaseUnban {
			return !banned && err == nil, unasked(err)
		}
		return banned && owns(c, reason), unasked(err)
	}
	member, err := s.discord.Member(ctx, c.GuildID, c.UserID)
	switch {
	case rest.NoSuchMember(err):
		return c.Kind == models.CaseKick, nil
	case err != nil:
		return false, unasked(err)
	case c.Kind == models.CaseKick:
		return models.At(member.Joined) > c.OpenedAt, nil // and has come back
	case c.Kind == models.CaseTimeout:
		return models.At(member.TimedOutUntil) == c.ExpiresAt, nil
	}
	return models.At(member.TimedOutUntil) <= c.OpenedAt, nil
}
