package channel_test

import (
	"net/http"
	"testing"
	"time"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const bulkPath = "/channels/*/messages/bulk-delete"

func (w world) post(channel ID, n int, p standin.Post) {
	p.Content = "spam"
	for range n {
		w.Discord.Post(channel, p)
	}
}

func (w world) remain(channel ID, want int) {
	w.T.Helper()
	if got := len(w.Discord.Messages(channel)); got != want {
		w.T.Fatalf("%d messages remain, want %d", got, want)
	}
}

func TestPurgeCountsWhatItSkips(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.post(w.General, 3, standin.Post{Author: w.ann.ID, Age: 15 * 24 * time.Hour})
	w.post(w.General, 2, standin.Post{Author: w.ann.ID, Pinned: true})
	w.post(w.General, 1, standin.Post{Author: w.ann.ID, Type: standin.ThreadStarterMessage})
	w.post(w.General, 4, standin.Post{Author: w.ann.ID, ComponentsV2: true})

	w.mod.Run("purge", args{"count": 1}).Says("Deleted 1 message.").Lacks("Skipped", "no others")
	w.mod.Run("purge", args{"count": 50}).Says("Deleted 3 messages", "Skipped 6", "2 pinned", "3 older than 14 days", "1 of Discord's own", "no others")
	w.mod.Run("purge", args{"count": 50}).Says("Deleted 0 messages")
	w.remain(w.General, 6)
}

func TestAPurgeIsPostedEvenOfTheLogChannel(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.Settle()
	w.post(w.log, 2, standin.Post{Author: w.ann.ID})
	w.mod.In(w.log).Run("purge", args{"count": 50, "user": w.ann.ID}).Says("Deleted 2 messages")
	w.awaitLogged("<@" + w.mod.ID.String() + "> purged " + mention(w.log) + ": 2 messages by <@" + w.ann.ID.String() + ">.")

	thread := w.Discord.AddThread(w.General, standin.Channel{Name: "aside"})
	w.post(thread, 1, standin.Post{Author: w.ann.ID})
	w.mod.In(thread).Run("purge", args{"count": 1}).Worked()
	w.awaitLogged("purged the thread " + mention(thread) + " of " + mention(w.General) + ": 1 message.")
}

func TestPurgeOfAThousandShowsProgress(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.post(w.General, 1005, standin.Post{Author: w.ann.ID})
	held := w.Discord.Inject(standin.Fault{Path: bulkPath, Skip: 3, Times: 1, Hold: true})
	reply := w.mod.Run("purge", args{"count": 1000}).Until("300 of 1000")
	w.post(w.General, 1, standin.Post{Author: w.ann.ID})
	held.Release()
	reply.Until("Deleted 1000 messages")
	w.remain(w.General, 6)

	for _, count := range []int{0, -1, 1001} {
		w.mod.Unchecked().Run("purge", args{"count": count}).Says("1 to 1000")
	}
}

func TestPurgeOfOneUserSearchesOnlySoFar(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.post(w.General, 1, standin.Post{Author: w.ann.ID})
	w.post(w.General, 5000, standin.Post{Author: w.mod.ID})
	w.post(w.General, 2, standin.Post{Author: w.ann.ID})
	w.mod.Run("purge", args{"count": 10, "user": w.ann.ID}).Says("Deleted 2 messages by <@", "stopped at the latest 5000")
	w.remain(w.General, 5001)
}

func TestPurgeActsWhereItIsTyped(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.post(w.General, 2, standin.Post{Author: w.ann.ID})
	for _, place := range []ID{
		w.Discord.AddThread(w.General, standin.Channel{Name: "aside"}),
		w.Discord.AddChannel(w.Guild, standin.Channel{Name: "voice", Type: standin.VoiceChannel}),
	} {
		w.post(place, 2, standin.Post{Author: w.ann.ID})
		w.mod.In(place).Run("purge", args{"count": 5}).Says("Deleted 2 messages")
		w.remain(place, 0)
	}
	w.remain(w.General, 2)
}

func TestAFailedPurgeSaysHowFarItGot(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		fault  standin.Fault
		says   []string
		remain int
	}{
		"refused": {
			standin.Fault{Path: bulkPath, Skip: 1, Status: http.StatusForbidden, Code: 50013},
			[]string{"stopped early", "Deleted 100 messages", "Still there: 150", "Manage Messages"}, 150,
		},
		"unconfirmed": {
			standin.Fault{Path: bulkPath, Skip: 1, Status: http.StatusBadGateway, AfterApply: true},
			[]string{"stopped early", "Deleted 100 messages", "did not confirm 100 more", "Still there: 50"}, 50,
		},
		"unlisted": {
			standin.Fault{Method: "GET", Path: "/channels/*/messages", Skip: 1, Status: http.StatusForbidden, Code: 50001},
			[]string{"Nothing was deleted"}, 250,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := start(t, "")
			w.post(w.General, 250, standin.Post{Author: w.ann.ID})
			w.Discord.Inject(test.fault)
			w.mod.Run("purge", args{"count": 250}).Until(test.says[0]).Says(test.says...)
			w.remain(w.General, test.remain)
		})
	}
}

func TestPurgeWithoutHistoryDoesNotClaimAnEmptyChannel(t *testing.T) {
	t.Parallel()
	w := start(t, "")
	w.Discord.SetOverwrite(w.General, standin.Overwrite{ID: w.Discord.Bot(), Deny: standin.ReadMessageHistory})
	w.mod.Run("purge", args{"count": 5}).Says("lacks **Read Message History**")
}
