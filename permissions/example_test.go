package permissions_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Opening a module in one channel does not open a command that has a stricter
// rule of its own.
func ExamplePolicy_Decide() {
	const guild, helpers, botsChannel = 1, 2, 3
	policy, err := permissions.NewPolicy(guild,
		permissions.Assignment{Subject: permissions.RoleSubject(helpers), Rank: 2},
		permissions.Requirement{Pattern: "moderation.ban", Rank: 5},
		permissions.Requirement{Pattern: "moderation", Scope: botsChannel, Rank: 0},
	)
	if err != nil {
		log.Fatal(err)
	}

	for _, name := range []permissions.Pattern{"moderation.warn", "moderation.ban"} {
		decision := policy.Decide(permissions.Request{
			Command: permissions.Command{Name: name},
			Member:  permissions.Member{ID: 42, Roles: []permissions.ID{helpers}},
			Place:   permissions.Place{Channel: botsChannel},
		}, time.Now())
		fmt.Printf("%s: %t by %+v\n", name, decision.Allowed, decision.Rule)
	}
	// Output:
	// moderation.warn: true by {Pattern:moderation Scope:3 Rank:0}
	// moderation.ban: false by {Pattern:moderation.ban Scope:0 Rank:5}
}

// A command is closed until an edit opens it, and an undo closes it again.
func ExampleStore_Apply() {
	must := func(err error) {
		if err != nil {
			log.Panic(err)
		}
	}
	ctx := context.Background()
	folder, err := os.MkdirTemp("", "example")
	must(err)
	defer os.RemoveAll(folder)
	db, err := models.Open(ctx, filepath.Join(folder, "rankgate.db"))
	must(err)
	defer db.Close()

	var catalog permissions.Catalog
	skip := permissions.Command{Name: "music.skip", Path: "skip"}
	must(catalog.Add(skip))
	store := permissions.NewStore(db, &catalog, permissions.StoreOptions{})

	const guild, djs = 1, 2
	owner := permissions.Member{ID: 7, Standing: permissions.ServerOwner}
	dj := permissions.Member{ID: 42, Roles: []permissions.ID{djs}}
	report := func() {
		decision, err := store.Check(ctx, guild, permissions.Request{Command: skip, Member: dj})
		must(err)
		fmt.Printf("rank %d, allowed %t, code %q\n", decision.Rank, decision.Allowed, decision.Code)
	}

	report()
	edit, err := store.Apply(ctx, permissions.Edit{
		Guild: guild, Editor: owner, Action: "setup",
		Plan: func(d *permissions.Draft) error {
			return d.Put(
				permissions.Assignment{Subject: permissions.RoleSubject(djs), Rank: 1},
				permissions.Requirement{Pattern: "music", Rank: 1},
			)
		},
	})
	must(err)
	report()
	_, err = store.Apply(ctx, permissions.Edit{
		Guild: guild, Editor: owner, Action: "undo",
		Plan: func(d *permissions.Draft) error { return d.Revert(edit.Entry) },
	})
	must(err)
	report()
	// Output:
	// rank 0, allowed false, code "unconfigured"
	// rank 1, allowed true, code ""
	// rank 0, allowed false, code "unconfigured"
}
