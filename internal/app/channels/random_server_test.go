package channels_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

const (
	adminRank permissions.Rank = 5
	governed                   = view | writing // the permissions that the layers are about
)

// randomServer is the real bot in a random server. Each channel has a twin that the bot
// never touches, and that the test keeps as the channel should be left in the end.
type randomServer struct {
	world
	random *rand.Rand

	roles     []ID // the last two are Admins and Heads
	probes    []ID // one for each set of roles, by bit mask; no rule or overwrite names them
	named     []ID // whom rules and overwrites may name
	delegate  bottest.User
	moderator bottest.User

	category ID
	channels []ID
	twins    map[ID]ID
	refusing map[ID]bool // the channels in which Discord refuses some overwrite
	locked   map[ID]bool
	saved    []int64                  // the audit entries so far
	forecast []analysis.ChannelChange // of the last step, if that was an edit
}

func newRandomServer(t *testing.T, seed uint64, database string) *randomServer {
	s := &randomServer{
		world:  world{bottest.New(t, bottest.Options{Database: database, Discord: standin.Options{Unlimited: true}})},
		random: rand.New(rand.NewPCG(seed, 11)), twins: map[ID]ID{}, refusing: map[ID]bool{}, locked: map[ID]bool{},
	}
	s.addPeople()
	s.addChannels()
	s.Restart()

	rules := []permissions.Rule{
		permissions.Requirement{Pattern: "config", Rank: adminRank}, permissions.Requirement{Pattern: "channel", Rank: 3},
		permissions.Requirement{Pattern: "moderation", Rank: 3}, permissions.Requirement{Pattern: "moderation.ban", Rank: 7},
		permissions.Assignment{Subject: permissions.RoleSubject(s.roles[3]), Rank: adminRank},
		permissions.Assignment{Subject: permissions.RoleSubject(s.roles[4]), Rank: 6},
		permissions.Assignment{Subject: permissions.MemberSubject(s.moderator.ID), Rank: 3},
	}
	for _, role := range s.roles[:3] {
		rules = append(rules, permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: s.rank(4)})
	}
	if s.oneIn(3) { // a command that only a channel's write rank guards, and that the delegate lacks
		rules = append(rules, permissions.Requirement{Pattern: "moderation.ban", Scope: s.channels[0]},
			permissions.Override{Subject: permissions.MemberSubject(s.delegate.ID), Pattern: "moderation.ban", Effect: permissions.Deny})
	}
	s.Put(rules...)
	s.Settle()
	return s
}

func (s *randomServer) addPeople() {
	s.Discord.SetRolePermissions(s.Guild, s.Guild, standin.EveryonePermissions&^s.bits(governed, 8))
	for _, name := range []string{"A", "B", "C"} {
		s.roles = append(s.roles, s.Role(name, s.bits(governed, 4)))
	}
	s.roles = append(s.roles, s.Role("Admins", standin.ManageRoles|view|send), s.Role("Heads", 0))
	for mask := range 1 << len(s.roles) {
		s.probes = append(s.probes, s.Join(fmt.Sprint("probe", mask), s.rolesOf(mask)...).ID)
	}
	for i := range 4 {
		s.named = append(s.named, s.Join(fmt.Sprint("named", i), s.rolesOf(s.random.IntN(8))...).ID)
	}
	s.delegate, s.moderator = s.Join("delegate", s.rolesOf(8|s.random.IntN(8))...), s.Join("moderator")
}

func (s *randomServer) addChannels() {
	s.category = s.Discord.AddChannel(s.Guild, standin.Channel{Name: "category", Type: standin.Category, Overwrites: s.overwrites()})
	for i := range 3 {
		own := s.overwrites()
		foreign := s.oneIn(5)
		if foreign { // which Discord does not let the bot write
			own = append(slices.DeleteFunc(own, func(o standin.Overwrite) bool { return o.ID == s.roles[i] }),
				standin.Overwrite{ID: s.roles[i], Allow: s.bits(governed, 2), Deny: standin.ManageRoles})
		}
		id := s.Discord.AddChannel(s.Guild, standin.Channel{Name: fmt.Sprint("c", i), Parent: s.category, Overwrites: own})
		s.channels = append(s.channels, id)
		s.twins[id] = s.Discord.AddChannel(s.Guild, standin.Channel{Name: fmt.Sprint("twin", i), Overwrites: own})
		onboarding := s.oneIn(5) && s.Discord.Permissions(s.probes[0], id).Has(view)
		s.Discord.SetOnboarding(id, onboarding)
		s.refusing[id] = foreign || onboarding
	}
}

// overwrites always lets the bot in, since it can do nothing where it cannot see.
func (s *randomServer) overwrites() []standin.Overwrite {
	all := []standin.Overwrite{{ID: s.Discord.Guild(s.Guild).BotRole, Allow: view}}
	for _, id := range s.subjects() {
		if s.oneIn(3) {
			allow := s.bits(governed|standin.AddReactions, 4)
			all = append(all, standin.Overwrite{ID: id, Allow: allow, Deny: s.bits((governed|standin.AttachFiles)&^allow, 4)})
		}
	}
	return all
}

func (s *randomServer) subjects() []ID { return slices.Concat([]ID{s.Guild}, s.roles, s.named) }

func (s *randomServer) everybody() []ID {
	return slices.Concat(s.probes, s.named, []ID{s.delegate.ID, s.moderator.ID})
}

func (s *randomServer) rolesOf(mask int) (roles []ID) {
	for i, role := range s.roles {
		if mask&(1<<i) != 0 {
			roles = append(roles, role)
		}
	}
	return roles
}

// standFor returns a member, or the probe who holds just some roles.
func (s *randomServer) standFor(subjects ...permissions.Subject) ID {
	mask := 0
	for _, subject := range subjects {
		if !subject.Role {
			return subject.ID
		}
		if i := slices.Index(s.roles, subject.ID); i >= 0 {
			mask |= 1 << i
		}
	}
	return s.probes[mask]
}

func (s *randomServer) member(id ID) permissions.Member {
	member, _ := s.Discord.Member(s.Guild, id)
	return permissions.Member{ID: id, Roles: member.Roles}
}

func (s *randomServer) oneIn(n int) bool { return s.random.IntN(n) == 0 }

func (s *randomServer) rank(highest int) permissions.Rank {
	return permissions.Rank(s.random.IntN(highest + 1))
}

func (s *randomServer) pick(from []ID) ID { return from[s.random.IntN(len(from))] }

func (s *randomServer) bits(of standin.Permissions, oneIn int) (picked standin.Permissions) {
	for bit := standin.Permissions(1); bit <= of; bit <<= 1 {
		if of.Has(bit) && s.oneIn(oneIn) {
			picked |= bit
		}
	}
	return picked
}

// access is what each member may do in each channel, by the stand-in's own arithmetic.
type access map[[2]ID]standin.Permissions

func (s *randomServer) access() access {
	all := access{}
	for _, channel := range s.channels {
		for _, id := range s.everybody() {
			all[[2]ID{id, channel}] = s.Discord.Permissions(id, channel)
		}
	}
	return all
}

var sideBits = map[analysis.Side]standin.Permissions{
	analysis.Reading: view, analysis.Writing: view | send, analysis.WritingInThreads: view | standin.SendMessagesInThreads,
}

func (a access) can(member ID, side analysis.Side, channel ID) bool {
	return a[[2]ID{member, channel}].Has(sideBits[side])
}
