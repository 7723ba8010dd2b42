package analysis_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

type (
	id   = permissions.ID
	rule = permissions.Rule
)

// Where the IDs of each kind start.
const (
	guild    id = 1
	role     id = 1000
	category id = 2000
	channel  id = 3000
	member   id = 4000
)

var (
	now      = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)
	everyone = permissions.RoleSubject(guild)
)

// size counts the things of a server.
type size struct{ roles, categories, channels, members, modules, commands int }

var small = size{roles: 3, categories: 2, channels: 5, members: 3, modules: 2, commands: 4}

// server has roles r0…, categories k0…, channels c0… and commands /x0… in modules m0….
// The first command is open.
type server struct {
	analysis.Analyzer
	Places []permissions.Place
	size
	tb       testing.TB
	guild    *guilds.Guild
	patterns []permissions.Pattern
}

func newServer(tb testing.TB, n size) *server {
	s := &server{size: n, tb: tb, guild: &guilds.Guild{ID: guild}}
	for i := range id(n.roles) {
		s.guild.Roles = append(s.guild.Roles, guilds.Role{ID: role + i, Name: fmt.Sprint("r", i), Position: n.roles - int(i)})
	}
	s.guild.Roles = append(s.guild.Roles, guilds.Role{ID: guild})
	for i := range id(n.categories) {
		s.guild.Channels = append(s.guild.Channels, guilds.Channel{ID: category + i, Name: fmt.Sprint("k", i), Type: discordgo.ChannelTypeGuildCategory})
	}
	for i := range id(n.channels) {
		c := guilds.Channel{ID: channel + i, Name: fmt.Sprint("c", i)}
		if k := i % id(n.categories+1); k < id(n.categories) {
			c.Parent = category + k
		}
		s.guild.Channels = append(s.guild.Channels, c)
	}
	s.Analyzer = analysis.Analyzer{Server: s.guild, Catalog: &permissions.Catalog{}, Now: now}
	s.Places = analysis.Places(s.guild)
	for i := range n.commands {
		command := permissions.Command{Path: fmt.Sprint("x", i), Open: i == 0, Suggested: permissions.Rank(min(i, 3))}
		command.Name = permissions.Pattern(fmt.Sprintf("m%d.%s", i*n.modules/n.commands, command.Path))
		if err := s.Catalog.Add(command); err != nil {
			tb.Fatal(err)
		}
	}
	s.patterns = s.Catalog.Patterns()
	return s
}

// policy has the default ranks and the rules. Of two with one key, the later counts.
func (s *server) policy(rules ...rule) *permissions.Policy {
	s.tb.Helper()
	byKey := map[permissions.Key]rule{}
	for _, r := range append(permissions.DefaultRanks(), rules...) {
		byKey[r.Key()] = r
	}
	p, err := permissions.NewPolicy(guild, slices.Collect(maps.Values(byKey))...)
	if err != nil {
		s.tb.Fatal(err)
	}
	return p
}

func (s *server) names(p *permissions.Policy) wording.Names {
	names := wording.For(permissions.Member{}, s.guild, p, s.Catalog, s.Now)
	names.Hidden = nil
	return names
}

func pick[T any](r *rand.Rand, from ...T) T { return from[r.IntN(len(from))] }

// random returns at least count rules of all kinds, some running and some expired.
func (s *server) random(r *rand.Rand, count int) (rules []rule) {
	for len(rules) < count {
		var (
			someone = member + id(r.IntN(s.members))
			holder  = permissions.RoleSubject(role + id(r.IntN(s.roles)))
			subject = pick(r, everyone, holder, holder, holder, permissions.MemberSubject(someone), permissions.MemberSubject(someone), permissions.MemberSubject(someone))
			room    = channel + id(r.IntN(s.channels))
			scope   = pick(r, 0, room, room, category+id(r.IntN(s.categories)))
			rank    = permissions.Rank(r.IntN(8))
			expires = pick(r, time.Time{}, time.Time{}, now.Add(time.Hour), now)
		)
		switch kind := r.IntN(12); {
		case kind < 2 && subject.Role:
			rules = append(rules, permissions.Assignment{Subject: subject, Rank: rank})
		case kind < 2:
			rules = append(rules, permissions.Assignment{Subject: subject, Rank: rank, Expires: expires})
		case kind < 4:
			rules = append(rules, permissions.Requirement{Pattern: pick(r, s.patterns[1:]...), Scope: scope, Rank: rank})
		case kind == 4:
			rules = append(rules, permissions.Suspension{Member: someone, Channel: pick(r, 0, room, room), Expires: expires})
		case kind == 5:
			rules = append(rules, permissions.ChannelRule{Channel: room, Write: rank}, permissions.Participant{Channel: room, Subject: subject})
		default:
			o := permissions.Override{Subject: subject, Pattern: pick(r, s.patterns...), Scope: scope, Effect: permissions.Allow, Expires: expires}
			if r.IntN(10) == 0 {
				o.Pattern = permissions.Everything
			}
			if r.IntN(2) == 0 {
				o.Effect, o.Below = permissions.Deny, pick(r, 0, rank)
			}
			rules = append(rules, o)
		}
	}
	return rules
}

// requests returns each command in each place of the server.
func (s *server) requests(m permissions.Member) (all []permissions.Request) {
	for _, command := range s.Catalog.Commands(permissions.Everything) {
		for _, place := range s.Places {
			all = append(all, permissions.Request{Command: command, Member: m, Place: place})
		}
	}
	return all
}

// words puts findings about a policy into words.
func (s *server) words(p *permissions.Policy, findings []analysis.Finding) (words []wording.Finding) {
	names := s.names(p)
	for _, finding := range findings {
		words = append(words, names.Finding(finding))
	}
	return words
}
