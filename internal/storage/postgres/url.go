// Package postgres turns a URL, as hosts and frameworks give it, into the settings
// of a connection, and says why a connection failed.
package postgres

import (
	"cmp"
	"errors"
	"net"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rankgate/rankgate/internal/text/dburl"
)

const connectTimeout = 10 * time.Second

// The driver's own error quotes the URL, and cannot hide a password that it failed to find.
var errMalformed = errors.New("write it as postgresql://user:password@host:5432/name, " +
	"percent-encode signs such as / @ # % in the password, and check any options and files that it names")

// Parse reads a URL. The connection keeps no state between transactions, so it
// works through a pooler. The error says how to write a URL, and quotes nothing.
func Parse(location string) (*pgx.ConnConfig, error) {
	url, ok := dburl.Postgres(location)
	if !ok {
		return nil, errMalformed
	}
	config, err := pgx.ParseConfig(translateOptions(url))
	if err != nil || misplacesPassword(config) {
		return nil, errMalformed
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	if config.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		// A named statement would stay behind on a connection that others get next.
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	return config, nil
}

// misplacesPassword reports whether an unescaped sign has pushed the end of a
// password into the host or the database's name, which errors quote.
func misplacesPassword(config *pgx.ConnConfig) bool {
	return strings.Contains(config.Database, "@") || !filepath.IsAbs(config.Host) && strings.Contains(config.Host, "@")
}

// Address returns host:port/name, which holds no secret.
func Address(config *pgconn.Config) string {
	return net.JoinHostPort(config.Host, strconv.Itoa(int(config.Port))) + "/" + cmp.Or(config.Database, config.User)
}
