package permissions

import (
	"context"
	"fmt"

	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
)

// Action is the audit log's word for an edit, such as "roles" or "quick setup".
type Action string

// ActionImport marks an edit that called Draft.Replace, and the undoing of one.
const ActionImport Action = "import"

// Edit is a request to change a server's policy.
type Edit struct {
	Guild  ID
	Editor Member
	Action Action
	// Via tells the audit log what the editor came through, such as "web panel". It may be empty.
	Via string
	// Server is what Discord knows. An editor who bypasses the gate needs none.
	Server Server
	// Plan makes the changes. It may run more than once, and runs under the
	// server's lock, so it must only compute.
	Plan func(*Draft) error
	// Accept, if set, sees the authorized outcome before it is stored. Its
	// error abandons the edit.
	Accept func(Outcome) error
}

// Server answers the questions about a Discord server on which an editor's
// authority depends.
type Server interface {
	// Places lists its channels, and its categories with a zero Channel.
	Places() []Place
	// Roles returns a member's roles, and none for someone who has left.
	Roles(ctx context.Context, member ID) ([]ID, error)
	// Manages reports whether Discord lets a member read, write and manage
	// permissions in a channel.
	Manages(member Member, channel ID) bool
}

// Outcome is what an edit did, or would do. An edit without changes is not
// recorded, and its Entry has no number.
type Outcome struct {
	Before, After *Policy
	Entry
}

// Preview returns what Apply would do now, or why it would refuse.
func (s *Store) Preview(ctx context.Context, e Edit) (Outcome, error) {
	policy, err := s.large.load(s.db.Read(ctx), e.Guild)
	if err != nil {
		return Outcome{}, err
	}
	return s.work(ctx, e, policy)
}

// PreviewOn is Preview on a given policy, such as the one that another preview ends in.
func (s *Store) PreviewOn(ctx context.Context, policy *Policy, e Edit) (Outcome, error) {
	return s.work(ctx, e, policy)
}

// Apply makes an edit: in one transaction it locks the server, reads the policy
// afresh, runs the plan, checks the editor's authority, and writes the changes
// with their audit entry. It returns a *Refusal if the edit is turned down.
func (s *Store) Apply(ctx context.Context, e Edit) (Outcome, error) {
	if e.Editor.Standing == Ordinary && e.Server != nil {
		// A rehearsal asks Discord for the roles that the check will need, so
		// that the lock is not held over the network.
		e.Server = &rememberingServer{Server: e.Server}
		if _, err := s.Preview(ctx, e); err != nil {
			return Outcome{}, err
		}
	}
	var outcome Outcome
	drops := s.large.drops.Load()
	err := s.db.WriteGuild(ctx, e.Guild, func(tx *gorm.DB) error {
		policy, err := s.large.load(tx, e.Guild)
		if err != nil {
			return err
		}
		if outcome, err = s.work(ctx, e, policy); err != nil || len(outcome.Changes) == 0 {
			return err
		}
		return s.record(tx, outcome)
	})
	if len(outcome.Changes) > 0 {
		s.Recheck(e.Guild) // even after an error, which a commit that went through can return
	}
	if err != nil {
		return Outcome{}, err
	}
	s.large.keep(outcome.After, drops)
	return outcome, nil
}

// work runs an edit's plan on a policy and judges the result. It stores nothing.
func (s *Store) work(ctx context.Context, e Edit, before *Policy) (Outcome, error) {
	now := s.clock.Now()
	judge := newAuthority(e, before, s.catalog, now)
	draft := &Draft{
		base: before, catalog: s.catalog,
		stamp: Stamp{By: e.Editor.ID, At: now}, rank: judge.rank, actingRank: judge.actingRank,
	}
	if err := e.Plan(draft); err != nil {
		return Outcome{}, err
	}
	after := draft.policy()
	outcome := Outcome{Before: before, After: after, Entry: Entry{
		Number: after.version, Stamp: draft.stamp, Action: e.Action, Undoes: draft.undoes, Changes: Diff(before, after), Via: e.Via,
	}}
	if draft.imports {
		outcome.Action = ActionImport
	}
	if len(outcome.Changes) == 0 {
		outcome.After, outcome.Number = before, 0
	}

	if err := judge.check(ctx, outcome); err != nil {
		return Outcome{}, err
	}
	if err := after.validateWhole(before); err != nil {
		return Outcome{}, err
	}
	if err := validateGrowth(before, after); err != nil {
		return Outcome{}, err
	}
	if e.Accept != nil {
		if err := e.Accept(outcome); err != nil {
			return Outcome{}, err
		}
	}
	return outcome, nil
}

// record writes an outcome, and arranges for everyone to hear of it.
func (s *Store) record(tx *gorm.DB, o Outcome) error {
	guild := o.After.guild
	if err := saveRules(tx, o); err != nil {
		return fmt.Errorf("write the rules: %w", err)
	}
	if err := tx.Create(o.row(guild)).Error; err != nil {
		return fmt.Errorf("write the audit entry: %w", err)
	}
	if err := tx.Model(&models.Guild{ID: guild}).Update("version", o.Number).Error; err != nil {
		return fmt.Errorf("count the edit: %w", err)
	}
	if err := (storage.Job{GuildID: guild, Kind: storage.JobPolicy, DueAt: models.At(o.At)}).Schedule(tx); err != nil {
		return fmt.Errorf("schedule what follows the edit: %w", err)
	}
	return s.db.Notify(tx, guild)
}

// rememberingServer asks for each member's roles once.
type rememberingServer struct {
	Server
	roles map[ID][]ID
}

func (s *rememberingServer) Roles(ctx context.Context, member ID) ([]ID, error) {
	if roles, ok := s.roles[member]; ok {
		return roles, nil
	}
	roles, err := s.Server.Roles(ctx, member)
	if err == nil {
		put(&s.roles, member, roles)
	}
	return roles, err
}
