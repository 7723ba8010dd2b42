package sanction

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

func timer(p person) storage.Job {
	return storage.Job{GuildID: p.guild, Kind: storage.JobUnban, TargetID: p.user}
}

// resetTimer makes a user's timer that of their newest ban or unban.
func resetTimer(tx *gorm.DB, c models.Case) error {
	job := timer(about(c))
	if job.DueAt = c.ExpiresAt; job.DueAt == 0 {
		return job.Cancel(tx)
	}
	return job.Schedule(tx)
}

// timedBan returns the ban whose timer is running, or nil.
func (d *Desk) timedBan(ctx context.Context, p person) (*models.Case, error) {
	job := timer(p)
	if found := d.s.DB.Read(ctx).Find(&job); found.Error != nil || found.RowsAffected == 0 {
		return nil, found.Error
	}
	var ban models.Case
	err := d.cases(ctx, p).Where("kind = ? AND state = ?", models.CaseBan, models.CaseDone).Order("number DESC").Take(&ban).Error
	if err != nil {
		return nil, err
	}
	return &ban, nil
}

// review is timedBan checked against Discord: it cancels the timer of a ban that
// someone has lifted or replaced. sawUnban says that an event reported an unban.
// The caller holds the person.
func (d *Desk) review(ctx context.Context, p person, sawUnban bool) (*models.Case, error) {
	ban, err := d.timedBan(ctx, p)
	if ban == nil {
		return nil, err
	}
	reason, banned, err := d.s.REST.Banned(ctx, p.guild, p.user)
	if err != nil {
		return nil, err
	}
	// A ban taken over from someone else has no mark, so after an unban the same
	// reason proves nothing.
	if banned && owns(*ban, reason) && (!sawUnban || anyMark.MatchString(reason)) {
		return ban, nil
	}
	if err := d.s.DB.Write(ctx, timer(p).Cancel); err != nil {
		return nil, err
	}
	d.announce(ctx, p.guild, permissions.ID(ban.Number), func(wording.Names) ui.Panel {
		return ui.Panel{Title: fmt.Sprintf("Case #%d · Timer cancelled", ban.Number), Lines: []string{
			"The ban of " + phrase.User(p.user) + " was lifted or replaced outside this bot, which will not end it.",
		}}
	})
	return nil, nil
}

// watchBans hears of bans and unbans. An event may be the echo of the bot's own
// action, or older than it, so each only prompts a look at what holds now.
func (d *Desk) watchBans(e *discordgo.Event) {
	ban, _ := e.Struct.(*discordgo.GuildBanAdd)
	unban, sawUnban := e.Struct.(*discordgo.GuildBanRemove)
	if sawUnban {
		ban = (*discordgo.GuildBanAdd)(unban)
	}
	if ban == nil || ban.User == nil {
		return
	}
	p := person{snowflake.From(ban.GuildID), snowflake.From(ban.User.ID)}
	d.s.Queue.Add(jobs.Lane{Guild: p.guild, Kind: e.Type}, p.user, func(ctx context.Context) error {
		release, err := d.turns.Lock(ctx, p)
		if err != nil {
			return err
		}
		defer release()
		if _, err := d.review(ctx, p, sawUnban); err != nil {
			// No retry: the timer looks again before it lifts anything.
			d.s.Log.Warn("cannot check a timed ban", "guild", p.guild, "user", p.user, "error", err)
		}
		return nil
	})
}

// endBan is the job that ends a timed ban. The scheduler backs off if it fails.
func (d *Desk) endBan(ctx context.Context, job storage.Job) (again time.Time, err error) {
	p := person{job.GuildID, job.TargetID}
	again, err = d.lift(ctx, p)
	if err == nil || job.Failures > 0 || ctx.Err() != nil {
		return again, err
	}
	d.announce(ctx, p.guild, p.user, func(names wording.Names) ui.Panel {
		missing := guilds.BanMembers &^ names.Guild.Permissions(d.s.Self, names.Guild.BotRoles)
		return ui.Panel{Title: "A ban did not end on time", Colour: ui.Careful, Lines: []string{
			"The bot could not unban " + phrase.User(p.user) + ". " + cmp.Or(remedy(err, missing, guilds.BanMembers), "The bot's log has the cause."),
			"It will keep trying, less and less often.",
		}}
	})
	return again, err
}

// watchPermissions hears of whatever may have given the bot back a permission.
func (d *Desk) watchPermissions(e *discordgo.Event) {
	var guild permissions.ID
	switch event := e.Struct.(type) {
	case *discordgo.GuildCreate:
		if event.Guild != nil {
			guild = snowflake.From(event.ID)
		}
	case *discordgo.GuildRoleUpdate:
		if event.GuildRole != nil {
			guild = snowflake.From(event.GuildID)
		}
	case *discordgo.GuildMemberUpdate: // without an intent, only ever the bot
		if event.Member != nil {
			guild = snowflake.From(event.GuildID)
		}
	}
	if guild != 0 {
		d.s.Queue.Add(jobs.Lane{Guild: guild, Kind: "failing sanctions"}, 0, func(ctx context.Context) error {
			return d.s.Jobs.Hurry(ctx, guild, storage.JobUnban, storage.JobCase)
		})
	}
}

func (d *Desk) lift(ctx context.Context, p person) (again time.Time, err error) {
	release, err := d.turns.Lock(ctx, p)
	if err != nil {
		return time.Time{}, err
	}
	defer release()
	if err := d.settleAll(ctx, p, true); err != nil {
		return time.Time{}, err
	}
	ban, err := d.review(ctx, p, false)
	if ban == nil {
		return time.Time{}, err
	}
	now := d.s.Clock.Now()
	if ends := ban.ExpiresAt.Time(); ends.After(now) {
		return ends, nil // extended while this job waited
	}

	// All tries share one case.
	var c models.Case
	err = d.cases(ctx, p).Where("moderator_id = 0 AND number > ?", ban.Number).Attrs(models.Case{
		GuildID: p.guild, UserID: p.user, Kind: models.CaseUnban, ModeratorRank: ban.ModeratorRank,
		Reason: fmt.Sprintf("The ban of case #%d ran out.", ban.Number), OpenedAt: models.At(now),
	}).FirstOrInit(&c).Error
	if err == nil {
		err = d.open(ctx, &c)
	}
	if err != nil {
		return time.Time{}, err
	}
	return time.Time{}, d.carryOut(ctx, &c, func() error { return d.s.REST.Unban(ctx, p.guild, p.user, auditReason("Timer", c)) })
}
