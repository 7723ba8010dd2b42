package postgres_test

import (
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/storage/postgres"
)

func TestOptionsOfOtherClientsKeepTheirDemandForTLS(t *testing.T) {
	type security struct{ encrypted, verified bool }
	for options, want := range map[string]security{
		"ssl=true":                     {encrypted: true},
		"ssl=require":                  {encrypted: true},
		"sslmode=no-verify":            {encrypted: true},
		"ssl=false":                    {},
		"ssl=verify-full":              {true, true},
		"sslaccept=strict":             {true, true},
		"sslmode=verify-full&ssl=true": {true, true},

		"sslmode=require&sslaccept=strict":               {true, true},
		"sslaccept=Strict&sslmode=prefer":                {true, true},
		"sslaccept=strict&ssl=true":                      {true, true},
		"sslaccept=strict&sslmode=disable":               {},
		"sslmode=require&sslaccept=accept_invalid_certs": {encrypted: true},
	} {
		config, err := postgres.Parse("postgres://me:what?ssl=0@127.0.0.1/x?pgbouncer=true&" + options)
		if err != nil {
			t.Fatalf("%s: %v", options, err)
		}
		got := security{config.TLSConfig != nil, config.TLSConfig != nil && !config.TLSConfig.InsecureSkipVerify}
		if got != want || len(config.Fallbacks) > 0 || config.Password != "what?ssl=0" {
			t.Errorf("%s gives %+v with %d fallbacks and the password %q, want %+v", options, got, len(config.Fallbacks), config.Password, want)
		}
	}
}

func TestAMisplacedPasswordIsRefusedAndNotQuoted(t *testing.T) {
	for _, location := range []string{
		"postgres://me@db/x&password=s3cret", "postgres://me@db&password=s3cret", "postgres://me@db/x%3Fpassword%3Ds3cret",
		"jdbc:postgresql://db/x;user=me;password=s3cret", "postgres://db/x;Pwd=s3cret", "postgres://db/x password = s3cret",
		"postgres://db/x?user=me;password=s3cret", "postgres://db/x?user=me%26password%3Ds3cret", "postgres://db/x?sslrootcert=ca.pem?password=s3cret",
		"postgres://me%3As3cret@db/x", "postgres://me%253as3cret@db/x", "postgres://me;s3cret@db/x", "postgres://me%3As3cret%40db/x",
		"postgres://db:5432?user=me&password=a@s3cret", "postgres://me:a@b,s3cret@db/x", "postgres://me:s3cret/x",
	} {
		if _, err := postgres.Parse(location); err == nil || !strings.Contains(err.Error(), "malformed") || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s gives %v", location, err)
		}
	}
}

func TestAPasswordInItsPlaceMayHoldAnySign(t *testing.T) {
	for location, want := range map[string]string{
		"postgres://me:a;b=c&d@db/x":                   "a;b=c&d",
		"postgres://me:password=1@db/x":                "password=1",
		"postgres://IAM%3Ame:pw@db/x":                  "pw",
		"postgres://db/x?user=me&password=a;pwd%3D1":   "a;pwd=1",
		"postgres://me%40host@db/a%26b%3D?password=pw": "pw",
	} {
		if config, err := postgres.Parse(location); err != nil || config.Password != want {
			t.Errorf("%s does not give its password: %v", location, err)
		}
	}
}

func TestAWrongOptionIsNamed(t *testing.T) {
	for options, want := range map[string]string{
		"sslmode=requir":                  "sslmode takes",
		"connect_timeout=10s":             "connect_timeout takes",
		"connectTimeout=s3cret":           "connect_timeout takes",
		"channel_binding=s3cret":          "channel_binding does not",
		"default_query_exec_mode=s3cret":  "default_query_exec_mode does not",
		"sslrootcert=/nonexistent/ca.pem": "sslrootcert names a file that cannot be read (/nonexistent/ca.pem: ",
		"sslrootcert=url.go":              "sslrootcert names a file that holds no certificate",
		"sslcert=url.go":                  "sslcert and sslkey go together",

		"sslcert=url.go&sslkey=-----BEGIN%20s3cret": "sslkey names a file that cannot be read",
	} {
		_, err := postgres.Parse("postgres://me:s3cret@db/x?" + options)
		if err == nil || !strings.HasPrefix(err.Error(), want) || strings.Contains(err.Error(), "s3cret") {
			t.Errorf("%s gives %v, want %q", options, err, want)
		}
	}
}
