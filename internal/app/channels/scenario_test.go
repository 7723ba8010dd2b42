package channels_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

type ID = permissions.ID

const (
	view    = standin.ViewChannel
	send    = standin.SendMessages
	sending = send | standin.SendMessagesInThreads
	writing = sending | standin.CreatePublicThreads | standin.CreatePrivateThreads
)

// scenario is a random server with one channel, and a plainly written account of
// who should read and write there. The stand-in says who really can.
type scenario struct {
	t       *testing.T
	random  *rand.Rand
	discord *standin.Server

	guild, channel ID
	twin           ID // keeps the channel's original overwrites
	roles, members []ID

	rules  map[permissions.Key]permissions.Rule
	locker ID // zero without a lock
}

func newScenario(t *testing.T, discord *standin.Server, guild ID, seed uint64) *scenario {
	s := &scenario{t: t, random: rand.New(rand.NewPCG(seed, 4)), discord: discord, guild: guild, rules: map[permissions.Key]permissions.Rule{}}
	const varied = view | writing | standin.AddReactions | standin.AttachFiles
	discord.SetRolePermissions(guild, guild, standin.EveryonePermissions&^s.bits(varied, 6))
	for i := range 4 {
		s.roles = append(s.roles, discord.AddRole(guild, standin.Role{Name: fmt.Sprint("role ", i), Permissions: s.bits(varied, 4)}))
	}
	for held := range 1 << len(s.roles) {
		var roles []ID
		for i, role := range s.roles {
			if held&(1<<i) != 0 {
				roles = append(roles, role)
			}
		}
		s.members = append(s.members, discord.Join(guild, fmt.Sprint("member", held), roles...))
	}

	original := []standin.Overwrite{{ID: discord.Guild(guild).BotRole, Allow: view}}
	for i, id := range slices.Concat([]ID{guild}, s.roles, s.members) {
		if isRole := i <= len(s.roles); s.random.IntN(4) == 0 || isRole && s.random.IntN(2) == 0 {
			allow := s.bits(varied, 4)
			original = append(original, standin.Overwrite{ID: id, Allow: allow, Deny: s.bits(varied&^allow, 6)})
		}
	}
	s.channel = discord.AddChannel(guild, standin.Channel{Name: "kept", Overwrites: original})
	s.twin = discord.AddChannel(guild, standin.Channel{Name: "twin", Overwrites: original})

	s.put(permissions.DefaultRanks()...)
	s.put(permissions.Requirement{Pattern: "channel.lock"}, permissions.Requirement{Pattern: "channel.unlock", Rank: 3})
	for _, role := range s.roles {
		s.put(permissions.Assignment{Subject: permissions.RoleSubject(role), Rank: s.rank()})
	}
	return s
}

// bits picks each bit of a set with a chance of one in n.
func (s *scenario) bits(of standin.Permissions, n int) (picked standin.Permissions) {
	for bit := standin.Permissions(1); bit <= of; bit <<= 1 {
		if of.Has(bit) && s.random.IntN(n) == 0 {
			picked |= bit
		}
	}
	return picked
}

func (s *scenario) rank() permissions.Rank { return permissions.Rank(s.random.IntN(5)) }
func (s *scenario) member() ID             { return s.members[s.random.IntN(len(s.members))] }

func (s *scenario) subject() permissions.Subject {
	if s.random.IntN(2) == 0 {
		return permissions.MemberSubject(s.member())
	}
	return permissions.RoleSubject(s.roles[s.random.IntN(len(s.roles))])
}

func (s *scenario) put(rules ...permissions.Rule) {
	for _, rule := range rules {
		s.rules[rule.Key()] = rule
	}
}

func (s *scenario) policy() *permissions.Policy {
	policy, err := permissions.NewPolicy(s.guild, slices.Collect(maps.Values(s.rules))...)
	if err != nil {
		s.t.Fatal(err)
	}
	return policy
}

func (s *scenario) rule() (rule permissions.ChannelRule, exists bool) {
	rule, exists = s.rules[permissions.ChannelRule{Channel: s.channel}.Key()].(permissions.ChannelRule)
	return rule, exists
}

// mutate makes one random change.
func (s *scenario) mutate() {
	switch _, ruled := s.rule(); s.random.IntN(9) {
	case 0, 1:
		a, b := s.rank(), s.rank()
		s.put(permissions.ChannelRule{Channel: s.channel, Read: min(a, b), Write: max(a, b)})
	case 2:
		if ruled {
			s.put(permissions.Participant{Channel: s.channel, Subject: s.subject()})
		}
	case 3:
		s.put(permissions.Assignment{Subject: s.subject(), Rank: s.rank()})
	case 4:
		s.put(permissions.Suspension{Member: s.member(), Channel: s.channel})
	case 5:
		effect := []permissions.Effect{permissions.Allow, permissions.Deny}[s.random.IntN(2)]
		s.put(permissions.Override{Subject: permissions.MemberSubject(s.member()), Pattern: "channel.unlock", Scope: s.channel, Effect: effect})
	case 6, 7:
		if member := s.member(); s.locker == 0 && s.may("channel.lock", s.person(member)) {
			s.locker = member
		}
	default:
		s.removeOne()
	}
}

// removeOne takes away a random part of a layer, and reports whether there was one.
func (s *scenario) removeOne() bool {
	parts := slices.DeleteFunc(permissions.Rules[permissions.Rule](s.policy()), func(r permissions.Rule) bool { return r.Key().Scope == 0 })
	if s.locker != 0 && s.random.IntN(len(parts)+1) == 0 {
		s.locker = 0
		return true
	}
	if len(parts) == 0 {
		return false
	}
	delete(s.rules, parts[s.random.IntN(len(parts))].Key())
	_, ruled := s.rule()
	maps.DeleteFunc(s.rules, func(_ permissions.Key, rule permissions.Rule) bool {
		_, isParticipant := rule.(permissions.Participant)
		return isParticipant && !ruled
	})
	return true
}

func (s *scenario) person(id ID) permissions.Member {
	member, _ := s.discord.Member(s.guild, id)
	return permissions.Member{ID: id, Roles: member.Roles}
}

func (s *scenario) may(command permissions.Pattern, m permissions.Member) bool {
	request := permissions.Request{Command: permissions.Command{Name: command}, Member: m, Place: permissions.Place{Channel: s.channel}}
	return s.policy().Decide(request, time.Now()).Allowed
}

// admitted returns which of some bits a rank of the rule gives a member. No deny is
// lifted: one on the member holds, and one on a role holds unless another role is allowed.
func (s *scenario) admitted(policy *permissions.Policy, m permissions.Member, rank permissions.Rank, bits standin.Permissions) (given standin.Permissions) {
	participates := func(subject permissions.Subject) bool {
		return s.rules[permissions.Participant{Channel: s.channel, Subject: subject}.Key()] != nil
	}
	undenied := func(id ID) standin.Permissions {
		o, _ := s.discord.Channel(s.twin).Overwrite(id)
		return bits &^ o.Deny
	}
	if policy.Rank(permissions.Member{ID: m.ID}, time.Now()) >= rank || participates(permissions.MemberSubject(m.ID)) {
		given = bits
	}
	for _, role := range m.Roles {
		if policy.Rank(permissions.Member{Roles: []ID{role}}, time.Now()) >= rank || participates(permissions.RoleSubject(role)) {
			given |= undenied(role)
		}
	}
	return given & undenied(m.ID)
}

// ruled returns what the rule alone leaves a member: exactly, of reading and
// sending, and at most, of making threads.
func (s *scenario) ruled(policy *permissions.Policy, m permissions.Member) standin.Permissions {
	rule, _ := s.rule()
	p := s.discord.Permissions(m.ID, s.twin) & (view | writing)
	if rule.Read > 0 {
		p = s.admitted(policy, m, rule.Read, view)
	}
	if rule.Write > 0 && p.Has(view) {
		p = view | s.admitted(policy, m, rule.Write, sending)
		if s.admitted(policy, m, rule.Write, view|writing) != 0 {
			p |= writing &^ sending
		}
	}
	return p
}

// check compares who can read and write with who should.
func (s *scenario) check() {
	s.t.Helper()
	policy := s.policy()
	// What a member's roles deny, a role that the lock spares allows again.
	deniedByRoles := func(m permissions.Member) (denied standin.Permissions) {
		for _, role := range m.Roles {
			o, _ := s.discord.Channel(s.twin).Overwrite(role)
			denied |= o.Deny & writing
		}
		return denied
	}
	for _, id := range s.members {
		m := s.person(id)
		most := s.ruled(policy, m)
		least := most & (view | sending)
		switch {
		case s.rules[permissions.Suspension{Member: id, Channel: s.channel}.Key()] != nil:
			most, least = most&view, least&view
		case s.locker == 0, s.locker == id, s.may("channel.unlock", permissions.Member{ID: id}):
		case !s.may("channel.unlock", m):
			most, least = most&view, least&view
		case len(m.Roles) > 1:
			most |= deniedByRoles(m)
			least &= view // what a mix of roles gave them, overwrites cannot always keep
		}
		if got := s.discord.Permissions(id, s.channel) & (view | writing); !got.Has(least) || !most.Has(got) {
			s.t.Fatalf("%+v has %#x, want from %#x to %#x\nlocker: %d\nrules: %+v\noriginal: %+v\nnow: %+v", m, got, least, most,
				s.locker, permissions.Rules[permissions.Rule](policy), s.discord.Channel(s.twin).Overwrites, s.discord.Channel(s.channel).Overwrites)
		}
	}
	others := func(channel ID) map[ID][2]standin.Permissions {
		bits := map[ID][2]standin.Permissions{}
		for _, o := range s.discord.Channel(channel).Overwrites {
			if pair := [2]standin.Permissions{o.Allow &^ (view | writing), o.Deny &^ (view | writing)}; pair[0]|pair[1] != 0 {
				bits[o.ID] = pair
			}
		}
		return bits
	}
	if diff := cmp.Diff(others(s.twin), others(s.channel)); diff != "" {
		s.t.Fatalf("other bits changed:\n%s", diff)
	}
	if had := s.discord.Permissions(s.discord.Bot(), s.twin) & (view | sending); !s.discord.Permissions(s.discord.Bot(), s.channel).Has(had) {
		s.t.Fatal("the bot lost access")
	}
}

// play makes random changes, then removes every layer in random order. sync
// must bring Discord in step with the scenario.
func (s *scenario) play(changes int, sync func()) {
	s.t.Helper()
	for range changes {
		s.mutate()
		sync()
		s.check()
	}
	for s.removeOne() {
		sync()
		s.check()
	}
	if diff := cmp.Diff(overwritesOf(s.discord, s.twin), overwritesOf(s.discord, s.channel)); diff != "" {
		s.t.Fatalf("the original overwrites were not restored:\n%s", diff)
	}
}

func overwritesOf(discord *standin.Server, channel ID) map[ID]standin.Overwrite {
	all := map[ID]standin.Overwrite{}
	for _, o := range discord.Channel(channel).Overwrites {
		all[o.ID] = o
	}
	return all
}
