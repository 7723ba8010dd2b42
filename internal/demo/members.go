package demo

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const longestMessage = 2000

// remark is an ordinary message, which does not involve the bot.
type remark struct {
	viewer
	Text string `json:"text"`
}

func (w *world) say(_ context.Context, r remark) (outcome, error) {
	if err := w.admit(r.viewer, canWrite); err != nil {
		return outcome{}, err
	}
	switch {
	case r.Channel == 0:
		return outcome{}, errors.New("the bot reads only slash commands; type / to see them")
	case strings.TrimSpace(r.Text) == "" || utf8.RuneCountInString(r.Text) > longestMessage:
		return outcome{}, fmt.Errorf("a message takes 1 to %d characters", longestMessage)
	case w.slowed(r.viewer):
		return outcome{}, errors.New("slowmode is on, so wait before you write again")
	}
	w.discord.Post(r.Channel, standin.Post{Author: r.User, Content: r.Text})
	return outcome{}, nil
}

func (w *world) slowed(who viewer) bool {
	interval := time.Duration(w.discord.Channel(who.Channel).Slowmode) * time.Second
	return interval > 0 && !w.discord.Permissions(who.User, who.Channel).Has(standin.BypassSlowmode) &&
		slices.ContainsFunc(w.history(who), func(m standin.Message) bool { return m.Author == who.User && time.Since(m.ID.Time()) < interval })
}

// returning names a persona who was kicked or banned, or the bot after it left.
type returning struct {
	Who snowflake.ID `json:"who"`
}

// rejoin does what the server's owner would: lift any ban, and give the roles back.
func (w *world) rejoin(ctx context.Context, r returning) (outcome, error) {
	p, known := w.persona(r.Who)
	switch _, isMember := w.discord.Member(w.guild, r.Who); {
	case isMember:
	case r.Who == w.discord.Bot():
		w.discord.InviteBot(w.guild)
		return outcome{}, w.awaitBot(ctx)
	case !known:
		return outcome{}, errors.New("there is no such member; reload the page")
	default:
		w.discord.Unban(w.guild, p.id, w.discord.Guild(w.guild).Owner)
		w.discord.AddMember(w.guild, p.id, p.roles...)
	}
	return outcome{}, nil
}
