// Package postgres turns a URL, as hosts and frameworks give it, into the settings
// of a connection, and says why a connection failed.
package postgres

import (
	"cmp"
	"errors"
	"net"
	"strconv"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"

	"github.com/rankgate/rankgate/internal/text/dburl"
)

const connectTimeout = 10 * time.Second

// The driver's own error quotes the URL, and cannot hide a password that it failed to find.
var errMalformed = errors.New("it is malformed; write it as postgresql://user:password@host:5432/name, " +
	"percent-encode signs such as / @ # % in the password, and put ? before the first option and & between options")

// Parse reads a URL. The connection keeps no state between transactions, so it
// works through a pooler. The error says how to write a URL or a wrong option,
// and quotes nothing but the path of a file.
func Parse(location string) (*pgx.ConnConfig, error) {
	url, ok := dburl.Postgres(location)
	if !ok || misplacesPassword(url) {
		return nil, errMalformed
	}
	config, err := pgx.ParseConfig(translateOptions(url))
	if err != nil {
		return nil, explainParse(err)
	}
	if splitsPassword(config) {
		return nil, errMalformed
	}
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, connectTimeout)
	if config.DefaultQueryExecMode == pgx.QueryExecModeCacheStatement {
		// A named statement would stay behind on a connection that others get next.
		config.DefaultQueryExecMode = pgx.QueryExecModeCacheDescribe
	}
	return config, nil
}

// Address returns host:port/name, which holds no secret.
func Address(config *pgconn.Config) string {
	return net.JoinHostPort(config.Host, strconv.Itoa(int(config.Port))) + "/" + cmp.Or(config.Database, config.User)
}
