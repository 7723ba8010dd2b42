package channels

import (
	"context"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
)

// stepRunner sends the steps of one attempt to Discord.
type stepRunner struct {
	*attempt
	server   *guilds.Guild
	progress *overwrites.Progress

	unconfirmed map[ID]bool // the subjects whose last write may or may not have landed
	gone        map[ID]bool // those whom Discord did not know
}

// takeAll reports whether it stopped because the channel may have changed under it.
func (r *stepRunner) takeAll(ctx context.Context, steps []overwrites.Step) (again bool) {
	sent := false
	for _, planned := range steps {
		for step, due := r.progress.Next(planned); due; step, due = r.progress.Next(planned) {
			// A request replaces the whole overwrite, so it must not rest on an old
			// reading. Having sent something, the next attempt has less to do.
			if sent && r.changedByHand(step.ID) {
				return true
			}
			err := r.send(ctx, step)
			if err == nil {
				r.progress.Live.Apply(step)
				r.Sent++
				sent = true
			} else if !r.noteFailure(step, err) {
				return false
			}
		}
	}
	return false
}

// noteFailure notes why a step failed, and reports whether the cause lies in that one
// overwrite, so that the others are worth trying.
func (r *stepRunner) noteFailure(step overwrites.Step, err error) (goOn bool) {
	obstacle := overwrites.Obstacle{Cause: overwrites.DiscordRefused, Subject: step.Subject(), Err: err}
	switch foreseen := overwrites.Unwritable(r.server, r.channel.Channel, step); {
	case isUnknownSubject(err):
		r.gone[step.ID] = true
		r.progress.Skip(step)
		return true
	case !rest.Final(err), rest.HasCode(err, discordgo.ErrCodeMissingAccess):
		r.unconfirmed[step.ID] = !rest.Refused(err)
		r.progress.Refused(step, *failed(err))
		return false
	case rest.HasCode(err, codeOnboardingHidden):
		obstacle = overwrites.Obstacle{Cause: overwrites.Onboarding, Subject: step.Subject()}
	case rest.HasCode(err, discordgo.ErrCodeMissingPermissions) && foreseen != nil:
		obstacle = *foreseen
	}
	r.progress.Refused(step, obstacle)
	return obstacle.Cause != overwrites.LacksInRole && len(r.progress.Obstacles) < maxRefusals
}

// changedByHand reports whether the cache shows what the bot did not write, which
// hints at an admin's change since the channel was read.
func (r *stepRunner) changedByHand(subject ID) bool {
	server := r.servers.Guild(r.guild)
	if server == nil {
		return false
	}
	channel, _ := server.Channel(r.channel.ID)
	cached, live, row := overwrites.Of(channel)[subject], r.progress.Live[subject], r.channel.Baselines[subject]
	return overwrites.Difference(cached, live)&^row.Held != 0 || cached.Deny&^live.Deny&^row.Imposed != 0
}

func (r *stepRunner) send(ctx context.Context, step overwrites.Step) error {
	if !step.Remove {
		return r.discord.SetOverwrite(ctx, r.channel.ID, step.Overwrite, r.reason)
	}
	if err := r.discord.DeleteOverwrite(ctx, r.channel.ID, step.ID, r.reason); !isUnknownSubject(err) {
		return err
	}
	return nil
}

func isUnknownSubject(err error) bool {
	return rest.HasCode(err, discordgo.ErrCodeUnknownOverwrite,
		discordgo.ErrCodeUnknownMember, discordgo.ErrCodeUnknownUser, discordgo.ErrCodeUnknownRole)
}
