package wording_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

func TestAModuleIsNotTakenForTheCommandOfItsName(t *testing.T) {
	names := wording.Names{Catalog: &permissions.Catalog{}}
	for name, path := range map[permissions.Pattern]string{
		"channel.suspend": "channel suspend", "channel.purge": "purge", "config.roles": "config roles",
	} {
		if err := names.Catalog.Add(permissions.Command{Name: name, Path: path}); err != nil {
			t.Fatal(err)
		}
	}
	for pattern, want := range map[permissions.Pattern]string{
		"channel": "the channel module", "channel.suspend": "/channel suspend", "config": "/config",
	} {
		if got := names.Pattern(pattern); got != want {
			t.Errorf("%s is worded %q, want %q", pattern, got, want)
		}
	}
}
