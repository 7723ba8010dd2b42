package models

import (
	"context"
	"net"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgxlisten"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	noticeChannel = "rankgate"
	watchInterval = 250 * time.Millisecond
)

// Notify tells every Watch that a server's policy changed, once tx commits.
// Server 0 stands for everything.
func (db *DB) Notify(tx *gorm.DB, guild snowflake.ID) error {
	if db.postgres != nil {
		return tx.Exec("SELECT pg_notify(?, ?)", noticeChannel, guild.String()).Error
	}
	return tx.Exec(`REPLACE INTO notices (guild_id, sequence)
		SELECT ?, coalesce(max(sequence), 0) + 1 FROM notices`, guild).Error
}

// Watch calls changed for each Notify of any process, until ctx ends. Whenever
// it may have missed one, as at its start and around a lost connection, it
// calls changed with 0.
func (db *DB) Watch(ctx context.Context, changed func(guild snowflake.ID)) {
	if db.postgres != nil {
		db.listen(ctx, changed)
	} else {
		db.poll(ctx, changed)
	}
}

func (db *DB) listen(ctx context.Context, changed noticeHandler) {
	// A listener never writes, so only keep-alives reveal a dead peer.
	config := db.postgres.Copy()
	config.DialFunc = (&net.Dialer{Timeout: config.ConnectTimeout, KeepAliveConfig: net.KeepAliveConfig{
		Enable: true, Idle: 2 * time.Second, Interval: time.Second, Count: 3,
	}}).DialContext
	listener := pgxlisten.Listener{
		Connect:        func(ctx context.Context) (*pgx.Conn, error) { return pgx.ConnectConfig(ctx, config) },
		LogError:       func(context.Context, error) { changed(0) },
		ReconnectDelay: watchInterval,
	}
	listener.Handle(noticeChannel, changed)
	_ = listener.Listen(ctx) // fails only by ctx ending
}

// noticeHandler adapts a callback to pgxlisten.
type noticeHandler func(guild snowflake.ID)

func (changed noticeHandler) HandleNotification(_ context.Context, n *pgconn.Notification, _ *pgx.Conn) error {
	changed(snowflake.From(n.Payload))
	return nil
}

func (changed noticeHandler) HandleBacklog(context.Context, string, *pgx.Conn) error {
	changed(0)
	return nil
}

func (db *DB) poll(ctx context.Context, changed noticeHandler) {
	ticker := time.NewTicker(watchInterval)
	defer ticker.Stop()
	var seen int64
	for first := true; ; first = false {
		var notices []struct {
			GuildID  snowflake.ID
			Sequence int64
		}
		err := db.Read(ctx).Table("notices").Where("sequence > ?", seen).Order("sequence").Find(&notices).Error
		if first || err != nil {
			changed(0)
		}
		for _, n := range notices {
			if seen = n.Sequence; !first {
				changed(n.GuildID)
			}
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}
