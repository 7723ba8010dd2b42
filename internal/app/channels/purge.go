package channels

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
)

const (
	// MaxPurge is the most messages that one purge takes.
	MaxPurge = 1000
	// PurgeNeeds is what the bot must be allowed for a purge. Without Read Message
	// History, Discord would list nothing rather than refuse.
	PurgeNeeds = guilds.ViewChannel | guilds.ReadHistory | guilds.ManageMessages

	// maxSearched bounds the search for one user's messages.
	maxSearched = 5000
	// maxAge is Discord's 14 days, less the time that a purge can take. One
	// message that came of age meanwhile would fail its whole batch.
	maxAge = 14*24*time.Hour - 5*time.Minute
)

// Purge asks for the latest messages to be deleted.
type Purge struct {
	Count int
	User  ID // only theirs, unless zero
	// Before is the ID at which the search starts, so that what is written
	// meanwhile neither counts nor goes.
	Before ID
	// Progress, if set, is called between batches.
	Progress func(deleted, total int)
}

// Purged is what became of the messages that a purge found.
type Purged struct {
	Deleted             int
	Unconfirmed         int // Discord did not say whether they are gone
	Remaining           int // should have gone, but the purge stopped first
	Pinned, Old, System int // skipped

	Searched       int
	SearchCutShort bool
	// Failure tells the actor why the purge stopped early, if it did.
	Failure error
}

// Skipped counts the messages that were left alone on purpose.
func (p Purged) Skipped() int { return p.Pinned + p.Old + p.System }

// Found counts all that the purge was asked about.
func (p Purged) Found() int { return p.Deleted + p.Unconfirmed + p.Remaining + p.Skipped() }

// Purge deletes messages in the actor's channel or thread.
func (a *Actions) Purge(ctx context.Context, actor app.Actor, purge Purge) (Purged, error) {
	if err := a.gate.Require(actor, "channel.purge"); err != nil {
		return Purged{}, err
	}
	if err := a.gate.GuardStaff(actor, "channel.purge", purge.User); err != nil {
		return Purged{}, err
	}
	if purge.Count < 1 || purge.Count > MaxPurge {
		return Purged{}, app.Errorf("A purge takes 1 to %d messages. For more, run it again.", MaxPurge)
	}
	needs, err := checkBot(actor, PurgeNeeds)
	if err != nil {
		return Purged{}, err
	}
	purged, deletable, err := a.search(ctx, actor, purge)
	if err != nil {
		return Purged{}, app.Errorf("Nothing was deleted, as the messages could not be listed. %w", discordFailure(actor, err, needs))
	}
	if err := a.deleteAll(ctx, actor, deletable, &purged, purge.Progress); err != nil {
		a.logger.Warn("a purge stopped early", "guild", actor.Server.ID, "channel", actor.Channel, "error", err)
		purged.Failure = discordFailure(actor, err, needs)
	}

	if purged.Deleted+purged.Unconfirmed > 0 {
		details := ": " + phrase.Count(purged.Deleted, "message") + wording.By(purge.User)
		if purged.Unconfirmed > 0 {
			details += fmt.Sprintf(", and perhaps %d more", purged.Unconfirmed)
		}
		a.announce(ctx, actor, post{title: wording.PurgeTitle(purged.Failure == nil), verb: "purged", details: details})
	}
	return purged, nil
}

// search sorts the messages that a purge is about into those to skip and to delete.
func (a *Actions) search(ctx context.Context, actor app.Actor, purge Purge) (p Purged, deletable []ID, err error) {
	for before := purge.Before; p.Found() < purge.Count && p.Searched < maxSearched; {
		page, err := a.discord.Messages(ctx, actor.Channel, before, rest.MaxBatch)
		if err != nil {
			return Purged{}, nil, err
		}
		for _, m := range page {
			before = m.ID
			switch {
			case p.Found() == purge.Count, purge.User != 0 && m.Author != purge.User:
			case m.Pinned:
				p.Pinned++
			case undeletable(m.Type):
				p.System++
			case actor.Now.Sub(m.ID.Time()) > maxAge:
				p.Old++
			default:
				p.Remaining++
				deletable = append(deletable, m.ID)
			}
		}
		p.Searched += len(page)
		if len(page) < rest.MaxBatch {
			break
		}
	}
	p.SearchCutShort = p.Found() < purge.Count && p.Searched >= maxSearched
	return p, deletable, nil
}

func undeletable(kind discordgo.MessageType) bool {
	return kind == discordgo.MessageTypeThreadStarterMessage ||
		discordgo.MessageTypeRecipientAdd <= kind && kind <= discordgo.MessageTypeChannelIconChange
}

// deleteAll stops at the first batch that fails.
func (a *Actions) deleteAll(ctx context.Context, actor app.Actor, messages []ID, p *Purged, progress func(deleted, total int)) error {
	for batch := range slices.Chunk(messages, rest.MaxBatch) {
		if p.Deleted > 0 && progress != nil {
			progress(p.Deleted, len(messages))
		}
		err := a.discord.BulkDelete(ctx, actor.Channel, batch, auditReason(actor, "/purge", ""))
		if rest.Refused(err) {
			return err
		}
		p.Remaining -= len(batch)
		if err != nil {
			p.Unconfirmed = len(batch)
			return err
		}
		p.Deleted += len(batch)
	}
	return nil
}

// discordFailure words any error of a call to Discord.
func discordFailure(actor app.Actor, err error, needs guilds.Permissions) error {
	if _, answered := errors.AsType[*rest.Error](err); answered {
		return actor.DiscordRefusal(err, needs)
	}
	return app.Errorf("Discord did not answer. Try again shortly.")
}
