package channels

import (
	"context"
	"maps"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/discord/guilds"
)

// maxLookUps bounds the members whose roles a lock asks Discord for.
const maxLookUps = 100

// readRoles brings the lock's record of roles up to date: those of the locker,
// of the users who bypass the gate, and of the given members. The bot has no
// member list, and is not told when roles change. If Discord fails it, the lock
// goes ahead on what was known, and the obstacle is returned for later.
func (a *attempt) readRoles(ctx context.Context, server *guilds.Guild, members []ID) (obstacle *overwrites.Obstacle, err error) {
	asked, roles := map[ID]bool{server.Bot: true}, map[ID][]ID{}
	for _, id := range slices.Concat([]ID{a.channel.Lock.LockerID}, a.gate.Operators(), members) {
		if asked[id] || len(asked) > maxLookUps {
			continue
		}
		asked[id] = true
		if obstacle == nil {
			member, err := a.discord.Member(ctx, a.guild, id)
			if err == nil {
				roles[id] = member.Roles
			} else if !isUnknownSubject(err) {
				obstacle = failed(err)
			}
		}
		if known, ok := a.channel.Lock.Roles[id]; ok && obstacle != nil {
			roles[id] = known
		}
	}
	if maps.EqualFunc(roles, a.channel.Lock.Roles, slices.Equal) {
		return obstacle, nil
	}
	a.channel.Lock.Roles = roles
	return obstacle, a.stored.SaveLockRoles(ctx, a.channel.Lock)
}
