package sanction

import (
	"context"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// An Entry words a post for the log channel.
type Entry func(wording.Names) ui.Panel

// Log posts what a command has done. The command stands whatever becomes of the post.
func (d *Desk) Log(scene *ui.Scene, entry Entry) {
	d.announce(scene, scene.Guild(), snowflake.From(scene.Interaction().ID), entry)
}

// announce is post for what has no job left to try again. If the first try fails
// the queue keeps trying, until the bot stops. key tells a server's posts apart.
func (d *Desk) announce(ctx context.Context, guild, key permissions.ID, entry Entry) {
	try := func(ctx context.Context) error { return d.post(ctx, guild, entry) }
	if try(ctx) != nil {
		d.s.Queue.Add(jobs.Lane{Guild: guild, Kind: "log posts"}, key, try)
	}
}

// post sends an entry to a server's log channel, if it has one that works. After
// an error a later try may work.
func (d *Desk) post(ctx context.Context, guild permissions.ID, entry Entry) error {
	server := d.s.Guilds.Guild(guild)
	if server == nil {
		return nil
	}
	policy, err := d.s.Policies.Policy(ctx, guild)
	if err == nil {
		_, err = d.s.Post(ctx, policy, entry(d.s.LogNames(server, policy)).Embed())
	}
	return err
}
