package demo

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/wiring"
)

// patience bounds every wait for the bot.
const patience = time.Minute

// world is one life of the sample server: a stand-in, a database and the bot.
type world struct {
	sample
	discord *standin.Server
	parts   *wiring.Parts
	client  *clientState

	stopped  chan struct{} // closed once the bot has stopped
	cleanups []func() error
}

// newWorld returns once the bot has the sample server. Only that wait heeds
// ctx: the world lasts until it is closed.
func newWorld(ctx context.Context, log *slog.Logger, addSample func(*standin.Server) sample) (*world, error) {
	discord, err := standin.Start(standin.Options{Timeout: patience, Unlimited: true})
	if err != nil {
		return nil, err
	}
	w := &world{sample: addSample(discord), discord: discord, client: newClientState(), stopped: make(chan struct{})}
	w.onClose(func() error { discord.Close(); return nil })
	if err = w.startBot(ctx, log); err == nil {
		err = w.awaitBot(ctx)
	}
	if err == nil {
		err = w.appointStaff(ctx)
	}
	if err != nil {
		return nil, errors.Join(err, w.close())
	}
	return w, nil
}

func (w *world) startBot(ctx context.Context, log *slog.Logger) error {
	dir, err := os.MkdirTemp("", "rankgate-demo-")
	if err != nil {
		return err
	}
	w.onClose(func() error { return os.RemoveAll(dir) })

	// The stand-in is on loopback, for which net/http never uses a proxy.
	cfg := config.Default()
	cfg.Discord.APIURL, cfg.Discord.Token = w.discord.URL(), config.Secret(w.discord.Token())
	cfg.Database.URL = config.Secret(filepath.Join(dir, "demo.db"))
	cfg.Bot.Owners = []snowflake.ID{w.botOwner}
	cfg.Web.Listen, cfg.External.Commands = "127.0.0.1:0", w.external
	b, err := bot.New(ctx, cfg, log)
	if err != nil {
		return err
	}
	w.onClose(b.Close)
	if err := commands.AddAll(b); err != nil {
		return err
	}
	w.parts = wiring.Of(b)

	life, stop := context.WithCancel(context.WithoutCancel(ctx))
	var ended error
	go func() {
		defer close(w.stopped)
		ended = b.Run(life)
	}()
	w.onClose(func() error {
		stop()
		<-w.stopped
		return ended
	})
	return nil
}

// awaitBot polls, because the bot does not announce that it has read an event.
func (w *world) awaitBot(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	ticker := time.NewTicker(5 * time.Millisecond)
	defer ticker.Stop()
	for !w.parts.Guilds.Available(w.guild) {
		select {
		case <-ticker.C:
		case <-w.stopped:
			return errors.New("the bot stopped")
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

func (w *world) onClose(cleanup func() error) { w.cleanups = append(w.cleanups, cleanup) }

func (w *world) close() (err error) {
	for _, cleanup := range slices.Backward(w.cleanups) {
		err = errors.Join(err, cleanup())
	}
	return err
}
