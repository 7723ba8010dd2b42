package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// released is the commit that .ci/api compares with too.
const released = "468da79"

// edit has this version and the released one take turns at one role edit by a delegate,
// in a server that is nearly at the limit of 10,000 rules.
func edit(ctx context.Context, dir string, r *report) error {
	const rounds = 9
	old := filepath.Join(dir, "released")
	unpack := exec.CommandContext(ctx, "sh", "-c", `mkdir "$1" && git -C "$2" archive "$3" | tar -x -C "$1"`, "sh", old, root, released)
	if out, err := unpack.CombinedOutput(); err != nil {
		return fmt.Errorf("unpack the released version, which needs a clone with its history: %w\n%s", err, out)
	}
	var both [2]trial
	for i, source := range []string{root, old} {
		p, err := start(ctx, dir, source, 1, func(w *world, cmd *exec.Cmd) error { return importRules(ctx, w, cmd) })
		if err != nil {
			return err
		}
		defer p.stop()
		both[i].process = p
	}
	for round := range rounds {
		for i := range both {
			if err := both[i].editRole(ctx, 1+round%2); err != nil {
				return err
			}
		}
	}
	ours, theirs := median(both[0].cpu), median(both[1].cpu)
	r.add("CPU time for one role edit by a delegate, 10,000 rules", text("%s, %.2f of the released version's %s", brief(ours), ratio(ours, theirs), brief(theirs)),
		"At most 0.2", metIf(5*ours <= theirs))
	return nil
}

// editRole counts the work that follows the edit too.
func (t *trial) editRole(ctx context.Context, rank int) error {
	before, err := t.settledUsage(ctx)
	if err != nil {
		return err
	}
	s := t.world.servers[0]
	reply, err := t.world.As(s.member, s.channels[1]).Run(ctx, "config roles", standin.Args{"role": s.roles[20], "rank": rank})
	if err != nil {
		return err
	}
	if !strings.Contains(reply.Text(), "Saved") {
		return fmt.Errorf("the edit was answered with: %s", reply)
	}
	after, err := t.settledUsage(ctx)
	t.cpu = append(t.cpu, after.cpu-before.cpu)
	return err
}

// settledUsage waits until the process has next to nothing to do.
func (p *process) settledUsage(ctx context.Context) (usage, error) {
	ticker := time.NewTicker(300 * time.Millisecond)
	defer ticker.Stop()
	for last := (usage{cpu: -time.Hour}); ; {
		now, err := p.usage()
		if err != nil || now.cpu-last.cpu <= 10*time.Millisecond {
			return now, err
		}
		last = now
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return now, ctx.Err()
		}
	}
}

// importRules has a binary store the rules itself, since the two differ in their schema.
func importRules(ctx context.Context, w *world, cmd *exec.Cmd) error {
	s := w.servers[0]
	var file strings.Builder
	fmt.Fprintf(&file, `format: rankgate
version: 1
server: "%s"
ranks: [{rank: 0, name: Member}, {rank: 1, name: Trusted}, {rank: 2, name: Helper}, {rank: 3, name: Moderator}, {rank: 5, name: Admin}]
assignments: [{role: "%s", rank: 5}]
requirements: [{command: config, rank: 5}, {command: moderation, rank: 2}]
channels: []
participants: []
log_channel: none
overrides:
`, s.id, s.roles[0])
	for i := range 9980 {
		fmt.Fprintf(&file, "  - {member: \"%s\", effect: deny, command: %s, channel: \"%s\"}\n",
			s.id+snowflake.ID(10_000+i/5), []string{"moderation.ban", "moderation.warn", "general"}[i%3], s.channels[i%channelsEach])
	}
	file.WriteString("end: true\n")
	if err := os.WriteFile(filepath.Join(cmd.Dir, "rules.yaml"), []byte(file.String()), 0o600); err != nil {
		return err
	}
	cmd.Env = w.settings()
	importing := exec.CommandContext(ctx, cmd.Path, "import", "--guild", s.id.String(), "rules.yaml")
	importing.Dir, importing.Env = cmd.Dir, cmd.Env
	if out, err := importing.CombinedOutput(); err != nil {
		return fmt.Errorf("import the rules: %w\n%.1000s", err, out)
	}
	return nil
}
