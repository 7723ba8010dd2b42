package e2e

import (
	"flag"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

var previews = flag.Int("previews", 12, "how many large imports are previewed at once")

func TestLargeImportsTakeTurns(t *testing.T) {
	t.Parallel()
	greedy := newWorld(t, "")
	other := greedy.withServer("Other")
	ann := other.Join("ann")
	bot := greedy.start()

	rules := 9_990
	if raceDetector() {
		rules = 990 // it takes ten times the time and memory
	}
	var overrides strings.Builder
	overrides.WriteString("overrides:\n")
	for i := range rules {
		fmt.Fprintf(&overrides, "  - {member: %d, command: ban, effect: deny}\n", 800000000000000000+i)
	}
	file := standin.File{Name: "rules.yaml", Data: []byte(rulesFile(overrides.String()))}

	var imports errgroup.Group
	first := make(chan struct{}, *previews)
	for range *previews {
		imports.Go(func() error {
			reply, err := greedy.Owner().Actor.Run(t.Context(), "config import", args{"file": file})
			first <- struct{}{}
			if err == nil && !strings.Contains(reply.Text(), "Import these rules?") {
				return fmt.Errorf("the reply is no preview: %s", reply.Text())
			}
			return err
		})
	}
	<-first
	other.Owner().Run("warn", args{"user": ann.ID, "reason": "spam"}).Worked()
	must(t, imports.Wait())

	bot.stop()
	peak := bot.cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss >> 10
	t.Logf("%d previews took at most %d MiB", *previews, peak)
	if peak > 256 && !raceDetector() {
		t.Errorf("that is over 256 MiB")
	}
}
