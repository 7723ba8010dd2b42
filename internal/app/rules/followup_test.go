package rules_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/permissions"
)

// posts waits until the log channel has been told of the newest edit, and returns all its posts.
func posts(w *bottest.World) (texts []string) {
	w.T.Helper()
	w.Eventually("the log channel has the newest edit", func() bool {
		texts = nil
		for _, message := range w.Discord.Messages(w.General) {
			texts = append(texts, message.Text())
		}
		return len(texts) > 0 && strings.Contains(texts[len(texts)-1], fmt.Sprintf("**#%d**", w.Policy().Version()))
	})
	return texts
}

func TestTheLogChannelHearsOfEachEditOnceAndInOrder(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	secret := w.Channel("skunkworks")
	w.Restart()
	w.Put(permissions.LogChannel{Channel: w.General}, permissions.ChannelRule{Channel: secret, Read: 5, Write: 5})
	for range 5 {
		for rank := range permissions.MaxRank {
			w.Put(permissions.Requirement{Pattern: "moderation", Scope: secret, Rank: rank})
		}
		posts(w)
	}
	texts := posts(w)
	for i, text := range texts {
		if !strings.Contains(text, fmt.Sprintf("**#%d**", i+1)) || strings.Contains(text, "skunkworks") {
			t.Fatalf("post %d is:\n%s", i+1, text)
		}
	}
}

func TestExpiredRulesAreSweptAwayEvenAfterARestart(t *testing.T) {
	t.Parallel()
	w := bottest.Start(t, bottest.Options{})
	ann := permissions.MemberSubject(w.Join("ann").ID)
	permanent := permissions.Assignment{Subject: ann, Rank: 1}
	w.Put(
		permissions.LogChannel{Channel: w.General}, permanent,
		permissions.Assignment{Subject: ann, Rank: 3, Expires: w.Clock.Now().Add(time.Hour)},
		permissions.Override{Subject: ann, Pattern: "moderation", Effect: permissions.Allow, Expires: w.Clock.Now().Add(2 * time.Hour)},
	)
	posts(w)
	w.Advance(time.Hour)
	w.Eventually("the rank is swept away", func() bool { return len(permissions.Rules[permissions.Assignment](w.Policy())) == 1 })
	if w.Policy().Rule(permanent.Key()) == nil || len(permissions.Rules[permissions.Override](w.Policy())) != 1 {
		t.Fatal("the sweep took a rule that still runs")
	}

	w.Stop()
	w.Clock.Advance(time.Hour)
	w.Restart()
	w.Eventually("the override is swept away", func() bool { return len(permissions.Rules[permissions.Override](w.Policy())) == 0 })
	if texts := posts(w); !strings.Contains(texts[len(texts)-1], "expiry · by the bot") {
		t.Errorf("the log channel has %q", texts)
	}
}
