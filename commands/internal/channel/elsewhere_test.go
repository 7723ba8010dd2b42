package channel_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// posted waits until a channel's newest message has each part, and returns it.
func (w world) posted(channel permissions.ID, parts ...string) (text string) {
	w.T.Helper()
	w.Eventually("there is a message with "+parts[0], func() bool {
		messages := w.Discord.Messages(channel)
		if len(messages) > 0 {
			text = messages[len(messages)-1].Text()
		}
		return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
	})
	return text
}

func TestALockAndItsEndAreAnnouncedWithoutTheModerator(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.mod.In(w.log).Run("lock", args{"channel": w.General, "duration": "1h", "reason": "@everyone calm down"}).Says("covers #general").Lacks("could not announce")
	w.has(w.ann, view)
	if notice := w.posted(w.General, "This channel is locked", "1 hour", "calm down"); strings.Contains(notice, w.mod.ID.String()) {
		t.Errorf("the notice names the moderator: %s", notice)
	}
	w.Advance(time.Hour)
	w.posted(w.General, "This channel is unlocked")
}

func TestANamedChannelIsGatedThereToo(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	add := func(name string, kind standin.ChannelType, overwrites ...standin.Overwrite) args {
		return args{"channel": w.Discord.AddChannel(w.Guild, standin.Channel{Name: name, Type: kind, Overwrites: overwrites})}
	}
	w.mod.Unchecked().Run("lock", add("hidden", 0, standin.Overwrite{ID: w.mods, Deny: view})).Says("hidden from you")
	w.mod.Run("lock", add("news", 0, standin.Overwrite{ID: w.mods, Deny: standin.SendMessages})).Denied(permissions.CodeAuthority)
	w.mod.Run("lock", add("all", standin.Category)).Says("category")
	closed := add("closed", 0)
	w.Put(permissions.Requirement{Pattern: "channel", Scope: closed["channel"].(permissions.ID), Rank: 5})
	w.mod.Run("lock", closed).Denied(permissions.CodeRank)

	forum := add("forum", standin.ForumChannel)
	w.Owner().Run("lock", forum).Says("Channel locked").Lacks("could not announce")
	w.mod.Run("unlock", forum).Says("Channel unlocked")
	w.ann.Run("lock", forum).Denied(permissions.CodeRank)
}

func TestInAThreadOnlyThatThreadIsLocked(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := start(t, url)
		thread := w.Discord.AddThread(w.General, standin.Channel{Name: "aside"})
		locked := func() bool { return w.Discord.Channel(thread).Locked }
		w.mod.In(thread).Run("lock", args{"reason": "heated"}).Says("Thread locked", "only this thread")
		w.posted(thread, "This thread is locked", "heated")
		w.has(w.ann, view|writing)
		w.Owner().Run("cases active", nil).Says("<#" + thread.String() + "> of #general is locked")
		if !locked() {
			t.Fatal("the thread is not locked")
		}
		w.mod.Run("unlock", args{"channel": thread}).Says("Thread unlocked")
		w.mod.In(thread).Run("unlock", nil).Says("not locked")

		w.mod.In(thread).Run("lock", args{"duration": "1h"})
		w.Restart()
		w.Advance(time.Hour)
		w.Eventually("the lock ends", func() bool { return !locked() })
		w.posted(thread, "This thread is unlocked")

		theirs := args{"channel": w.Discord.AddThread(w.General, standin.Channel{Name: "closed", Locked: true})}
		w.mod.Run("unlock", theirs).Says("locked in Discord, not by the bot")
		theirs["duration"] = "1m"
		w.mod.Run("lock", theirs).Says("left as it is")
	})
}

func TestATimedSlowmodeBringsBackTheFormerOne(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := start(t, url)
		w.Settle()
		w.mod.Run("slowmode", args{"interval": "5"})
		w.posted(w.log, "set the slowmode of "+mention(w.General)+" to 5 seconds", w.mod.ID.String())
		w.mod.Run("slowmode", args{"interval": "1m", "duration": "1h"}).Says("1 hour", "Then slowmode is 5 seconds again")
		w.mod.Run("slowmode", args{"interval": "2m", "duration": "2h"}).Says("Then slowmode is 5 seconds again")
		w.Restart()
		w.Advance(2 * time.Hour)
		w.posted(w.log, "The timed slowmode in "+mention(w.General)+" has ended")
		if got := w.Discord.Channel(w.General).Slowmode; got != 5 {
			t.Errorf("the slowmode is %d", got)
		}

		w.mod.Run("slowmode", args{"interval": "1m", "duration": "1h"})
		w.mod.Run("slowmode", args{"interval": "30"})
		w.Advance(time.Hour)
		w.Settle()
		if got := w.Discord.Channel(w.General).Slowmode; got != 30 {
			t.Errorf("a slowmode without an end became %d", got)
		}
	})
}
