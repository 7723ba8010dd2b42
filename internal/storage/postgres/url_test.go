package postgres_test

import (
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
