package transfer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

// ErrNoToken says that Discord was not asked about a server.
var ErrNoToken = errors.New("there is no token")

// CommandLine exports and imports for whoever has the bot's database, which is the
// authority of a sysadmin. It needs no running bot.
type CommandLine struct {
	gate     *app.Gate
	catalog  *permissions.Catalog
	editor   *rules.Editor
	discord  *rest.Client
	hasToken bool
}

// NewCommandLine returns the command line's use cases.
func NewCommandLine(gate *app.Gate, catalog *permissions.Catalog, editor *rules.Editor, discord *rest.Client, hasToken bool) *CommandLine {
	return &CommandLine{gate, catalog, editor, discord, hasToken}
}

// Server is a server's policy and, if Discord could be asked, its roles and channels.
type Server struct {
	policyfile.Target
	// DiscordErr is why those are unknown, if they are.
	DiscordErr error
}

// Open reads a server.
func (c *CommandLine) Open(ctx context.Context, id permissions.ID) (Server, error) {
	policy, err := c.gate.Policy(ctx, id)
	if err != nil {
		return Server{}, err
	}
	s := Server{Target: policyfile.Target{Policy: policy, Catalog: c.catalog, Now: c.gate.Now(), Partial: true}, DiscordErr: ErrNoToken}
	if c.hasToken {
		s.Server, s.DiscordErr = c.discord.Guild(ctx, id)
	}
	return s, nil
}

// Export returns the server's rules as a file.
func (c *CommandLine) Export(ctx context.Context, s Server) ([]byte, error) {
	if s.Policy.Version() == 0 && s.Server == nil {
		return nil, fmt.Errorf("this database holds no rules for server %s: check --guild and database.url", s.Policy.Guild())
	}
	var usernames map[permissions.ID]string
	if s.Server != nil {
		usernames = memberNames(ctx, app.NewUsernames(c.discord, c.gate), s.Policy)
	}
	return policyfile.Write(s.Policy, s.Server, usernames)
}

// Import replaces the server's rules with a file's, or previews that. It also returns
// the names by which to word the result.
func (c *CommandLine) Import(ctx context.Context, s Server, data []byte, dryRun bool) (Import, wording.Names, error) {
	file, err := readFor(s.Target, data)
	if err != nil {
		return Import{}, wording.Names{}, err
	}
	actor := app.Actor{
		Member: permissions.Member{Standing: permissions.Sysadmin}, Policy: s.Policy, Catalog: s.Catalog, Now: s.Now,
		Server: s.withUnlisted(slices.Concat(permissions.Rules[permissions.Rule](s.Policy), file.Rules)),
	}
	run := c.editor.Apply
	if dryRun {
		run = c.editor.Preview
	}
	result, err := run(ctx, actor, rules.Replace(file.Rules))
	return Import{result, file.Notes}, wording.Names{Guild: actor.Server, Policy: result.After, Catalog: s.Catalog}, err
}

// withUnlisted adds to the server the roles and channels that rules mention and
// Discord did not list, each known by its ID alone.
func (s Server) withUnlisted(all []permissions.Rule) *guilds.Guild {
	const usual = guilds.ViewChannel | guilds.SendMessages | guilds.SendInThreads // of @everyone
	id := s.Policy.Guild()
	guild := *cmp.Or(s.Server, &guilds.Guild{ID: id, Roles: []guilds.Role{{ID: id, Permissions: usual}}})
	for _, rule := range all {
		role, channel := analysis.Mentions(rule)
		if _, known := guild.Role(role); !known && role != 0 {
			guild.Roles = append(guild.Roles, guilds.Role{ID: role, Name: "role " + role.String()})
		}
		if _, known := guild.Channel(channel); !known && channel != 0 {
			guild.Channels = append(guild.Channels, guilds.Channel{ID: channel, Hidden: true})
		}
	}
	return &guild
}
