package models

import (
	"context"
	"net"
	"sync"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgxlisten"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const (
	noticeChannel    = "rankgate"
	sqliteInterval   = 250 * time.Millisecond
	postgresInterval = 500 * time.Millisecond

	// PostgreSQL's writers do not take turns, so a notice can appear after one with a
	// higher number. The number is therefore the time in nanoseconds, made unique by
	// chance, and each poll looks back further than a transaction can last.
	postgresNotice = `WITH stored AS (
		INSERT INTO notices (guild_id, sequence)
		SELECT ?, greatest(max(sequence), (extract(epoch FROM clock_timestamp()) * 1e9)::bigint) + 1 + (random() * 1e6)::bigint FROM notices
		ON CONFLICT (guild_id) DO UPDATE SET sequence = excluded.sequence
	) SELECT pg_notify(?, '')`
	postgresLookBack = 2 * writeTimeout
)

// Notify tells every Watch that a server's policy changed, once tx commits.
// Server 0 stands for everything.
func (db *DB) Notify(tx *gorm.DB, guild snowflake.ID) error {
	if db.postgres != nil {
		return tx.Exec(postgresNotice, guild, noticeChannel).Error
	}
	return tx.Exec(`REPLACE INTO notices (guild_id, sequence)
		SELECT ?, coalesce(max(sequence), 0) + 1 FROM notices`, guild).Error
}

// Watch calls changed after each Notify of any process, until ctx ends. Notices
// for one server that come close together may make one call. Whenever it may have
// missed one, as at its start and around a lost connection, it calls changed with 0.
func (db *DB) Watch(ctx context.Context, changed func(guild snowflake.ID)) {
	notices, interval, wake := noticeReader{db: db}, sqliteInterval, make(alarm, 1)
	if db.postgres != nil {
		notices.lookBack, interval = postgresLookBack.Nanoseconds(), postgresInterval
		var listener sync.WaitGroup
		defer listener.Wait()
		listener.Go(func() { db.listen(ctx, wake) })
	}
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		for _, guild := range notices.next(ctx) {
			changed(guild)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		case <-wake:
		}
	}
}

// noticeReader finds what is new in the table of notices.
type noticeReader struct {
	db       *DB
	lookBack int64
	newest   int64
	seen     map[snowflake.ID]int64 // the last poll's rows; nil if there was none, or it failed
}

// next returns the servers with a new notice, or 0 alone if it cannot tell.
func (r *noticeReader) next(ctx context.Context) (changed []snowflake.ID) {
	var rows []struct {
		GuildID  snowflake.ID
		Sequence int64
	}
	before := r.seen
	if err := r.db.Read(ctx).Table("notices").Where("sequence > ?", r.newest-r.lookBack).Order("sequence").Find(&rows).Error; err != nil {
		r.seen, r.newest = nil, 0
		return []snowflake.ID{0}
	}
	r.seen = map[snowflake.ID]int64{}
	for _, row := range rows {
		r.seen[row.GuildID], r.newest = row.Sequence, max(r.newest, row.Sequence)
		if before[row.GuildID] != row.Sequence {
			changed = append(changed, row.GuildID)
		}
	}
	if before == nil {
		return []snowflake.ID{0}
	}
	return changed
}

// listen spares Watch the wait for its next poll, where PostgreSQL is reached directly.
func (db *DB) listen(ctx context.Context, wake alarm) {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	// A listener never writes, so only keep-alives reveal a dead peer.
	config := db.postgres.Copy()
	config.OnNotification = nil
	config.DialFunc = (&net.Dialer{Timeout: config.ConnectTimeout, KeepAliveConfig: net.KeepAliveConfig{
		Enable: true, Idle: 2 * time.Second, Interval: time.Second, Count: 3,
	}}).DialContext
	listener := pgxlisten.Listener{
		Connect: func(ctx context.Context) (*pgx.Conn, error) {
			conn, err := pgx.ConnectConfig(ctx, config)
			if err == nil && pooled(ctx, conn) {
				stop() // LISTEN would stay behind on a connection that others get next
			}
			return conn, err
		},
		LogError:       func(context.Context, error) { wake.ring() },
		ReconnectDelay: postgresInterval,
	}
	listener.Handle(noticeChannel, wake)
	_ = listener.Listen(ctx) // fails only by ctx ending
}

// pooled tells a pooler by its greeting, which names a process that it has made up.
func pooled(ctx context.Context, conn *pgx.Conn) bool {
	var process int64
	err := conn.QueryRow(ctx, "SELECT pg_backend_pid()").Scan(&process)
	return err == nil && process != int64(conn.PgConn().PID())
}

// alarm holds a token while a poll is due.
type alarm chan struct{}

func (a alarm) ring() {
	select {
	case a <- struct{}{}:
	default:
	}
}

func (a alarm) HandleNotification(context.Context, *pgconn.Notification, *pgx.Conn) error {
	a.ring()
	return nil
}
