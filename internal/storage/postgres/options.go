package postgres

import (
	"net/url"
	"regexp"
	"strings"

	"github.com/jackc/pgx/v5"
)

var (
	// beforeOptions passes over a password, which may hold a question mark.
	beforeOptions = regexp.MustCompile(`^\w+://(?:[^/@]*@)?[^?]*\?`)

	// clientOption matches what tunes some other client or its pool. PostgreSQL
	// would refuse it as an unknown setting.
	clientOption = regexp.MustCompile(`^(?:` + strings.Join([]string{
		`pgbouncer|connection_limit|socket_timeout|max_(?:idle_)?connection_lifetime|sslidentity`,           // Prisma
		`pool(?:ing|_\w+)?|max_overflow|reconnect|prepare(?:d_statements|_threshold)?`,                      // pools
		`(?:prepared_)?statement_cache_size|async_fallback|command_timeout|conn_max_age`,                    // Python
		`supa|workaround|uselibpqcompat|serverversion|charset|encoding|timeout`,                             // hosts, Node, PHP, Rails
		`keepalives(?:_\w+)?|gssencmode|sslcompression|fallback_application_name|load_balance_hosts`,        // libpq
		`preparethreshold|rewritebatchedinserts|stringtype|tcpkeepalive|(?:socket|login)timeout|sslfactory`, // JDBC
	}, "|") + `)$`)
)

// translateOptions rewrites the options that other clients understand into the
// driver's own, and drops those that mean nothing here.
func translateOptions(location string) string {
	address := beforeOptions.FindString(location)
	if address == "" {
		return location
	}
	var implied, kept []string
	var strict, disabled bool
	for option := range strings.SplitSeq(location[len(address):], "&") {
		name, value, _ := strings.Cut(option, "=")
		switch name = strings.ToLower(name); {
		case option == "" || clientOption.MatchString(name):
		case name == "ssl":
			implied = append(implied, "sslmode="+sslMode(value))
		case name == "sslmode":
			kept = append(kept, "sslmode="+sslMode(value))
			disabled = sslMode(value) == "disable"
		case name == "sslaccept":
			strict = strings.EqualFold(value, "strict")
		case name == "options": // as typed for psql: -c name=value
			kept = append(kept, "options="+strings.NewReplacer(" ", "%20", "=", "%3D").Replace(value))
		case name == "schema" || name == "currentschema":
			if value != "public" && value != "" { // the default needs no setting, which a pooler would refuse
				kept = append(kept, "search_path="+searchPath(name, value))
			}
		case name == "applicationname":
			kept = append(kept, "application_name="+value)
		case name == "connecttimeout":
			kept = append(kept, "connect_timeout="+value)
		default:
			kept = append(kept, option)
		}
	}
	if strict && !disabled {
		kept = append(kept, "sslmode=verify-full")
	}
	// The last of a name counts, so an sslmode that is spelt out wins over ssl.
	return strings.TrimSuffix(address+strings.Join(append(implied, kept...), "&"), "?")
}

func sslMode(value string) string {
	switch value = strings.ToLower(value); value {
	case "true", "1", "on", "no-verify", "required":
		return "require"
	case "false", "0", "off", "disabled":
		return "disable"
	}
	return value
}

// searchPath quotes Prisma's schema, which is one exact name. JDBC's is a search path already.
func searchPath(option, value string) string {
	name, err := url.PathUnescape(value)
	if err != nil || option != "schema" {
		return value
	}
	return url.PathEscape(pgx.Identifier{name}.Sanitize())
}
