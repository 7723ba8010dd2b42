// Package tux moves servers' ranks, role assignments, command requirements, log
// channels and cases over from the database of the Tux bot. See docs/tux.md.
package tux

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// action is the audit log's word for a move.
const action permissions.Action = "import from Tux"

// Options says what to import and where to.
type Options struct {
	From      string // the URL of Tux's PostgreSQL database, which is only read
	Store     *permissions.Store
	Catalog   *permissions.Catalog
	Cases     storage.Cases
	Usernames *app.Usernames
	HasToken  bool      // without one, Usernames is not asked
	DryRun    bool      // report, but change nothing
	Out       io.Writer // for progress, and for what was skipped and why
}

// Import moves every server over, its rules in one edit that can be undone. It leaves
// alone whatever has been set or removed in rankgate, so it is safe to run again,
// and then brings what earlier imports wrote in line with Tux.
// A server that fails does not hold up the rest, but makes Import return an
// error. Neither errors nor output hold the password.
func Import(ctx context.Context, o Options) error {
	fmt.Fprintln(o.Out, "Reading the Tux database...")
	servers, unread, err := readServers(ctx, o.From)
	if err != nil {
		return err
	}
	for _, t := range unread {
		fmt.Fprintf(o.Out, "note: skipped the table %s: %s\n", t.name, t.cause)
	}
	var changed, failed int
	for i, s := range servers {
		if err := ctx.Err(); err != nil {
			return fmt.Errorf("stopped after %d of %d servers; run it again for the rest: %w", i, len(servers), err)
		}
		var r report
		err := o.move(ctx, s, &r)
		if err != nil {
			failed++
		}
		if len(r.moved) > 0 {
			changed++
		}
		fmt.Fprintf(o.Out, "[%d/%d] server %s: %s\n", i+1, len(servers), s.id, r.summary(err))
		for _, remark := range r.remarks {
			fmt.Fprintf(o.Out, "  %s\n", remark)
		}
	}
	if o.DryRun {
		fmt.Fprintf(o.Out, "Dry run: %d of %s would change. Nothing was written.\n", changed, phrase.Count(len(servers), "server"))
	} else {
		fmt.Fprintf(o.Out, "Changed %d of %s.\n", changed, phrase.Count(len(servers), "server"))
	}
	if failed > 0 {
		return fmt.Errorf("%s could not be moved; it is safe to run the import again", phrase.Count(failed, "server"))
	}
	return nil
}

func (o Options) move(ctx context.Context, s *server, r *report) error {
	if s.id <= 0 {
		r.skip("the server: its ID is not a Discord ID")
		return nil
	}
	if err := o.moveRules(ctx, s, r); err != nil {
		return err
	}
	return o.moveCases(ctx, s, r)
}

func (o Options) moveRules(ctx context.Context, s *server, r *report) error {
	entries, _, err := o.Store.Audit(ctx, permissions.AuditQuery{Guild: s.id})
	if err != nil {
		return err
	}
	authors, version := history(entries)
	apply := o.Store.Apply
	if o.DryRun {
		apply = o.Store.Preview
	}
	outcome, err := apply(ctx, permissions.Edit{
		Guild: s.id, Editor: permissions.Member{Standing: permissions.Sysadmin}, Action: action,
		Plan: func(d *permissions.Draft) error {
			if d.Base().Version() != version {
				return errors.New("its rules were edited at the same moment")
			}
			m := &move{tux: s, catalog: o.Catalog, authors: authors, draft: d, base: d.Base(), written: map[permissions.Key]permissions.Rule{}}
			err := m.run()
			r.remarks = m.remarks
			return err
		},
	})
	if err == nil {
		r.countRules(outcome.Changes)
	}
	return err
}
