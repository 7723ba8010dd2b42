package moderation

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// The audit log's words for what a ban or kick made without the bot removes.
const (
	actionBannedOutside permissions.Action = "privileges removed by a ban in Discord"
	actionKickedOutside permissions.Action = "privileges removed by a kick in Discord"
)

// removePrivileges ends what a member held by name.
func (s *Sanctions) removePrivileges(ctx context.Context, p person, by permissions.ID, action permissions.Action) error {
	if err := s.policies.Tidy(ctx, p.guild, by, action, privilegeOf(p.user)); err != nil {
		return fmt.Errorf("remove the member's privileges: %w", err)
	}
	return nil
}

// removeAfterCase does that for a kick or ban. So it does for the unban of a ban made
// outside the bot, which may have been down at the time.
func (s *Sanctions) removeAfterCase(ctx context.Context, c models.Case) error {
	switch c.Kind {
	case models.CaseKick, models.CaseBan:
	case models.CaseUnban:
		if latest, err := s.latestBanOrUnban(ctx, about(c)); err != nil || latest.Kind == models.CaseBan {
			return err
		}
	default:
		return nil
	}
	return s.removePrivileges(ctx, about(c), c.ModeratorID, permissions.Action(fmt.Sprint("privileges removed by case ", c.Number)))
}

// removeAfterEvent does it for a ban or unban that Discord has reported, unless a case
// has seen to that: what was given back since must stay.
func (s *Sanctions) removeAfterEvent(ctx context.Context, p person, kind models.CaseKind) error {
	policy, err := s.gate.Policy(ctx, p.guild)
	if err != nil || !slices.ContainsFunc(permissions.Rules[permissions.Rule](policy), privilegeOf(p.user)) {
		return err
	}
	if pending, err := s.hasPending(ctx, p, kind); pending || err != nil {
		return err
	}
	latest, err := s.latestBanOrUnban(ctx, p)
	if err != nil {
		return err
	}
	isEcho := latest.Kind == kind && justOpened(latest, s.gate.Now())
	liftsOwnBan := kind == models.CaseUnban && latest.Kind == models.CaseBan
	if isEcho || liftsOwnBan {
		return nil
	}
	return s.removePrivileges(ctx, p, 0, actionBannedOutside)
}

// latestBanOrUnban returns the newest that the bot has carried out, or a zero case.
func (s *Sanctions) latestBanOrUnban(ctx context.Context, p person) (models.Case, error) {
	latest, err := s.cases.LatestByBot(ctx, p.guild, p.user, models.CaseBan, models.CaseUnban)
	return *cmp.Or(latest, &models.Case{}), err
}

// privilegeOf matches what a member loses on being removed. Denies and suspensions stay.
func privilegeOf(user permissions.ID) func(permissions.Rule) bool {
	return func(rule permissions.Rule) bool {
		if rule.Key().Subject != permissions.MemberSubject(user) {
			return false
		}
		switch r := rule.(type) {
		case permissions.Assignment, permissions.Participant, permissions.Appointment:
			return true
		case permissions.Override:
			return r.Effect == permissions.Allow
		}
		return false
	}
}
