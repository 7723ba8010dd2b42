// Package moderation holds the use cases that act on members, and those that keep
// the cases.
//
// Every sanction passes one guard and takes one path: it is recorded as a pending
// case, the member is told, Discord is asked, and the case is closed as done or
// failed. A job stored with the case finishes whatever a crash or a lost answer
// leaves open.
package moderation

import (
	"log/slog"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/stafflog"
	"github.com/rankgate/rankgate/internal/caseinfo"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/jobs/keylock"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Sanctions bans, kicks, times out, warns, suspends and takes notes, and records what is
// done without the bot. It is safe for concurrent use.
type Sanctions struct {
	gate      *app.Gate
	policies  app.Policies
	cases     storage.Cases
	profiles  storage.Profiles
	discord   *rest.Client
	channels  *channels.Syncer
	usernames *app.Usernames
	log       *stafflog.Log
	scheduler *jobs.Scheduler
	logger    *slog.Logger

	// people keeps a timer from lifting the ban that a moderator is just making permanent.
	people keylock.Mutex[person]
	inbox  inbox
}

// NewSanctions returns the bot's one Sanctions.
func NewSanctions(
	gate *app.Gate, policies app.Policies, cases storage.Cases, profiles storage.Profiles, discord *rest.Client, usernames *app.Usernames,
	channels *channels.Syncer, log *stafflog.Log, scheduler *jobs.Scheduler, logger *slog.Logger,
) *Sanctions {
	return &Sanctions{
		gate: gate, policies: policies, cases: cases, profiles: profiles, discord: discord, usernames: usernames,
		channels: channels, log: log, scheduler: scheduler, logger: logger,
		inbox: inbox{events: map[permissions.ID][]string{}},
	}
}

// Request is what a moderator asks of any sanction.
type Request struct {
	User   permissions.ID
	Reason string
	Silent bool // send no DM
	// Duration is how long a ban, timeout or suspension lasts. Zero is until it is lifted.
	Duration time.Duration
	// Message is the chat message that it is for, if any.
	Message *caseinfo.Message
}

// Result is a sanction that took effect.
type Result struct {
	Case models.Case
	DM   Delivery
	// Nth counts the member's sanctions of this kind, with this one and without those voided.
	Nth int
	// Administrator says that no channel's permissions bind the member.
	Administrator bool
}

// person is a user in one server.
type person struct{ guild, user permissions.ID }

func about(c models.Case) person { return person{c.GuildID, c.UserID} }

var errNoUser = app.Errorf("Choose a user.")

// newCase returns a case by the actor about a user.
func newCase(actor app.Actor, kind models.CaseKind, user permissions.ID, reason string) (models.Case, error) {
	if user == 0 {
		return models.Case{}, errNoUser
	}
	check := app.CheckReason
	if kind == models.CaseWarn || kind == models.CaseSuspend || kind == models.CaseReport || kind == models.CaseNote {
		check = app.RequireReason
	}
	return models.Case{
		GuildID: actor.Server.ID, Kind: kind, UserID: user, Reason: reason,
		ModeratorID: actor.ID, ModeratorName: actor.Name, ModeratorRank: int(actor.Rank()), OpenedAt: models.At(actor.Now),
	}, check(reason)
}

func casePost(c models.Case) stafflog.Post {
	return func(names wording.Names) wording.Embed { return names.PostedCase(analysis.CaseHistory{Case: c}) }
}

// keptFrom returns who must not read the posts about a case. What was done in Discord is
// no secret from the member, until the staff add to it.
func keptFrom(c models.Case) stafflog.Subject {
	if c.Notice != "" || c.Source == caseinfo.FromDiscord && c.EditedBy == 0 && c.Closure == "" {
		return stafflog.Subject{}
	}
	return stafflog.Subject{ID: c.UserID, EvenIfGone: c.Kind == models.CaseReport || c.Kind == models.CaseNote}
}
