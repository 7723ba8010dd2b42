package guilds_test

import (
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	everyone, helpers, muted, admins snowflake.ID = 1, 11, 12, 13
	owner, member                    snowflake.ID = 5, 6

	view, write, kick = guilds.ViewChannel, guilds.SendMessages, guilds.KickMembers
)

func ranked() *guilds.Guild {
	return &guilds.Guild{ID: everyone, Owner: owner, Roles: []guilds.Role{
		{ID: admins, Position: 2, Permissions: guilds.Administrator},
		{ID: helpers, Position: 1, Permissions: kick},
		{ID: muted, Position: 1},
		{ID: everyone, Permissions: view | write},
	}}
}

func TestPermissionsIn(t *testing.T) {
	type (
		roles      = []snowflake.ID
		overwrites = []guilds.Overwrite
	)
	secret := overwrites{{ID: everyone, Deny: view}}
	tests := []struct {
		name       string
		member     snowflake.ID
		roles      roles
		overwrites overwrites
		want       guilds.Permissions
	}{
		{"everyone always applies", member, nil, nil, view | write},
		{"roles add up", member, roles{helpers, 99}, nil, view | write | kick},
		{"no view, nothing else", member, roles{helpers}, secret, 0},
		{"the owner bypasses", owner, nil, secret, guilds.All},
		{"an administrator bypasses", member, roles{admins}, secret, guilds.All},
		{"a role beats everyone", member, roles{muted}, overwrites{{ID: muted, Deny: write}, {ID: everyone, Allow: write}}, view},
		{"among roles allow wins", member, roles{helpers, muted}, overwrites{{ID: helpers, Allow: write}, {ID: muted, Deny: write}}, view | write | kick},
		{"the member beats roles", member, roles{muted}, overwrites{{ID: member, Member: true, Deny: write}, {ID: muted, Allow: write}}, view},
		{"others' overwrites do nothing", member, nil, overwrites{{ID: owner, Member: true, Deny: view}, {ID: muted, Deny: view}}, view | write},
	}
	for _, tt := range tests {
		if got := ranked().PermissionsIn(guilds.Channel{Overwrites: tt.overwrites}, tt.member, tt.roles); got != tt.want {
			t.Errorf("%s: got %v, want %v", tt.name, got, tt.want)
		}
	}
}

func TestSettable(t *testing.T) {
	const category snowflake.ID = 20
	g := ranked()
	g.Channels = []guilds.Channel{{ID: category, Overwrites: []guilds.Overwrite{{ID: helpers, Allow: guilds.Speak, Deny: write}}}}
	for want, channel := range map[guilds.Permissions]guilds.Channel{
		view | write | kick:                {Overwrites: []guilds.Overwrite{{ID: helpers, Allow: guilds.Connect}}},
		view | write | kick | guilds.Speak: {Parent: category},
		guilds.All:                         {Overwrites: []guilds.Overwrite{{ID: helpers, Allow: guilds.ManageRoles}}},
	} {
		if got := g.Settable(channel, member, []snowflake.ID{helpers}); got != want {
			t.Errorf("in %+v: got %v, want %v", channel, got, want)
		}
	}
}

func TestEveryDocumentedPermissionHasAName(t *testing.T) {
	const documented guilds.Permissions = (1<<53 - 1) &^ (1 << 47)
	if got := documented.String(); strings.Contains(got, "permission ") {
		t.Error(got)
	}
}

func TestTopRole(t *testing.T) {
	for want, roles := range map[snowflake.ID][]snowflake.ID{
		everyone: {99},
		muted:    {muted, everyone},
		helpers:  {muted, helpers}, // the older of two in one position
		admins:   {helpers, admins},
	} {
		top := ranked().TopRole(roles)
		if top.ID != want || top.Above(top) {
			t.Errorf("TopRole(%v) = %v, want %v, and not above itself", roles, top.ID, want)
		}
	}
}

func TestPermissionNames(t *testing.T) {
	for p, want := range map[guilds.Permissions]string{
		0:                            "none",
		guilds.All:                   "all",
		guilds.ManageGuild | kick:    "Kick Members, Manage Server",
		guilds.SendInThreads | 1<<60: "Send Messages in Threads, permission 60",
	} {
		if got := p.String(); got != want {
			t.Errorf("%d is %q, want %q", int64(p), got, want)
		}
	}
}
