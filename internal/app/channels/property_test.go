package channels_test

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/testkit/standintest"
	"github.com/rankgate/rankgate/permissions"
)

func TestRandomLayersAreEnforcedAndRestored(t *testing.T) {
	t.Parallel()
	discord := standintest.New(t, standin.Options{NoHistory: true})
	for seed := range uint64(300) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			s := newScenario(t, discord, discord.AddGuild(standin.Guild{Name: "Gophers"}).ID, seed)
			p := &memorySyncer{Guild: snapshot(s), Bot: discord.Bot(), Roles: func(id ID) []ID { return s.person(id).Roles }}
			s.play(12, func() {
				if s.random.IntN(3) == 0 { // a crash, and another change before the restart
					apply(s, p, s.random.IntN(4))
					if s.removeOne(); s.random.IntN(2) == 0 {
						apply(s, p, s.random.IntN(4))
					}
				}
				states := apply(s, p, -1)
				before, after := states[0], states[len(states)-1]
				for _, midway := range states {
					for id, held := range midway {
						if !before[id].Has(held) && !after[id].Has(held) {
							t.Fatalf("member %d had %#x on the way from %#x to %#x", id, held, before[id], after[id])
						}
					}
				}
				if again := len(apply(s, p, -1)) - 1; again != 0 {
					t.Fatalf("a second sync took %d steps", again)
				}
			})
			if p.Held() != 0 {
				t.Errorf("%d baselines are left", p.Held())
			}
		})
	}
}

// apply takes at most limit steps of a sync, or with -1 all. It returns each
// member's permissions before the first, and after each.
func apply(s *scenario, p *memorySyncer, limit int) (states []map[ID]standin.Permissions) {
	record := func() {
		if !s.discord.Permissions(p.Bot, s.channel).Has(view | standin.ManageRoles) {
			s.t.Fatal("the bot locked itself out")
		}
		state := map[ID]standin.Permissions{}
		for _, id := range s.members {
			state[id] = s.discord.Permissions(id, s.channel)
		}
		states = append(states, state)
	}
	record()
	live := guilds.Channel{ID: s.channel}
	for _, o := range s.discord.Channel(s.channel).Overwrites {
		live.Overwrites = append(live.Overwrites, guilds.Overwrite{
			ID: o.ID, Member: o.Type == standin.MemberOverwrite, Allow: guilds.Permissions(o.Allow), Deny: guilds.Permissions(o.Deny),
		})
	}
	p.Sync(live, s.policy(), s.locker, func(o guilds.Overwrite, remove bool) bool {
		switch {
		case len(states)-1 == limit:
			return false
		case remove:
			s.discord.DeleteOverwrite(s.channel, o.ID)
		default:
			s.discord.SetOverwrite(s.channel, standin.Overwrite{ID: o.ID, Allow: standin.Permissions(o.Allow), Deny: standin.Permissions(o.Deny)})
		}
		record()
		return true
	})
	return states
}

func snapshot(s *scenario) *guilds.Guild {
	server := s.discord.Guild(s.guild)
	guild := &guilds.Guild{ID: server.ID, Owner: server.Owner, Bot: s.discord.Bot(), BotRoles: []ID{server.BotRole}}
	for _, role := range s.discord.Roles(s.guild) {
		guild.Roles = append(guild.Roles, guilds.Role{ID: role.ID, Permissions: guilds.Permissions(role.Permissions), Managed: role.Managed})
	}
	return guild
}

func TestRandomLayersThroughTheBot(t *testing.T) {
	t.Parallel()
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			dbtest.Each(t, func(t *testing.T, url string) {
				t.Parallel()
				w := world{bottest.New(t, bottest.Options{Database: url})}
				s := newScenario(t, w.Discord, w.Guild, seed)
				w.Restart()
				var locker ID
				s.play(12, func() {
					w.edit(func(d *permissions.Draft) error {
						d.Remove(func(permissions.Rule) bool { return true })
						return d.Put(slices.Collect(maps.Values(s.rules))...)
					})
					if locker == 0 && s.locker != 0 {
						w.As(s.locker).In(s.channel).Run("lock", nil).Says("Channel locked")
					} else if locker != 0 && s.locker == 0 {
						w.Owner().In(s.channel).Run("unlock", nil).Says("Channel unlocked")
					}
					locker = s.locker
					w.Settle()
				})
				w.nothingStored()
			})
		})
	}
}
