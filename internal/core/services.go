// Package core holds the parts of a running bot that its router and its own
// commands share, and that a bot author has no need of.
package core

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/discord/gateway"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/jobs"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// Services is those parts. Its fields are set up before the first event, and
// only read from then on.
type Services struct {
	Config config.Config
	Log    *slog.Logger
	Clock  clockwork.Clock

	DB          *models.DB
	Policies    *permissions.Store
	Maintenance Maintenance
	Queue       *jobs.Queue
	Jobs        *jobs.Scheduler

	REST   *rest.Client
	Guilds *guilds.Cache

	Catalog *permissions.Catalog
	Usage   map[permissions.Pattern]Usage
	Slash   []rest.Command // the commands as Discord is told of them

	// OnEvent sees each gateway event but interactions, after Guilds has. It runs
	// on a shard's read loop, so it must leave anything slow to Queue.
	OnEvent []func(*discordgo.Event)
	// OnPolicy follows each edit and expiry in a server, even across a crash. It
	// is repeated after an error.
	OnPolicy []func(context.Context, *permissions.Policy) error

	// These are known once the bot has asked Discord who it is.
	Application permissions.ID
	Self        permissions.ID
	Owners      []permissions.ID
	Gateway     *gateway.Gateway
	Started     time.Time
}

// Usage describes a command to people.
type Usage struct {
	Description string
	Options     []*discordgo.ApplicationCommandOption
	Needs       guilds.Permissions // of the bot, in Discord
}

// Open opens and migrates the database, and builds the rest around it. It does
// not contact Discord. Tests put a fake clock in ctx, with clockwork.AddToContext.
func Open(ctx context.Context, cfg config.Config, log *slog.Logger) (*Services, error) {
	client, err := rest.New(cfg.Discord.APIURL, cfg.Discord.Token.Reveal())
	if err != nil {
		return nil, err
	}
	db, err := models.Open(ctx, cfg.Database.URL.Reveal())
	if err != nil {
		return nil, fmt.Errorf("database.url: %w", err)
	}
	s := &Services{
		Config: cfg, Log: log, Clock: clockwork.FromContext(ctx),
		DB: db, Maintenance: Maintenance{db: db, doubted: make(chan struct{}, 1)}, Queue: jobs.NewQueue(log),
		REST: client, Guilds: guilds.NewCache(),
		Catalog: &permissions.Catalog{}, Usage: map[permissions.Pattern]Usage{},
	}
	s.Policies = permissions.NewStore(db, s.Catalog, permissions.StoreOptions{CacheTTL: cfg.Cache.TTL, Clock: s.Clock})
	s.Jobs = jobs.NewScheduler(db, s.Queue, s.Clock, s.Guilds.Available)
	s.Jobs.Handle(storage.JobPolicy, s.followEdit)
	return s, nil
}

// Close stops background work and releases the database.
func (s *Services) Close() error {
	s.Queue.Close()
	s.REST.Close()
	return s.DB.Close()
}

// Apply is Store.Apply, and has what follows an edit start at once.
func (s *Services) Apply(ctx context.Context, edit permissions.Edit) (permissions.Outcome, error) {
	defer s.Jobs.Wake()
	return s.Policies.Apply(ctx, edit)
}

// Tidy removes the rules that match, on the bot's own authority. The audit log
// names by, who may be nobody.
func (s *Services) Tidy(ctx context.Context, guild, by permissions.ID, action permissions.Action, match func(permissions.Rule) bool) error {
	_, err := s.Apply(ctx, permissions.Edit{
		Guild: guild, Editor: permissions.Member{ID: by, Standing: permissions.BotOwner}, Action: action,
		Plan: func(d *permissions.Draft) error {
			d.Remove(match)
			return nil
		},
	})
	return err
}

// DatabaseAnswers reports whether the database can be read within a second or two.
func (s *Services) DatabaseAnswers(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	return s.DB.Read(ctx).Exec("SELECT 1 FROM bot_state").Error == nil
}

// Handle lets a public type carry Services without exporting them: it embeds a
// Handle under an unexported alias, and Of takes them out.
type Handle struct{ s *Services }

// Handle returns a handle on s.
func (s *Services) Handle() Handle { return Handle{s} }

func (h Handle) services() *Services { return h.s }

// Of returns the Services of a value that embeds a Handle.
func Of(holder interface{ services() *Services }) *Services { return holder.services() }
