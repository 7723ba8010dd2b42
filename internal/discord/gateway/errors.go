package gateway

import (
	"errors"
	"fmt"
	"net/http"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/discord/rest"
)

// ErrToken means that Discord does not accept the bot's token.
var ErrToken = errors.New("the token was rejected by Discord: reset it on the Bot page of the Developer Portal, and set DISCORD_TOKEN or discord.token to the new one")

var errProxyKind = errors.New("the gateway cannot be reached through a SOCKS proxy: set HTTPS_PROXY to an http:// or https:// one")

// Why a connection ended, other than by a close code or a network error.
var (
	errReconnect      = errors.New("the gateway asked for a reconnection")
	errInvalidSession = errors.New("the gateway declared the session invalid")
	errNoAck          = errors.New("the gateway did not answer a heartbeat")
	errSlowHandshake  = errors.New("the gateway did not finish the handshake in time")
	errHungUp         = errors.New("discordgo closed the connection")
)

// closeCode is the reason that the gateway gave for closing a connection.
type closeCode int

const (
	closeNormal            closeCode = 1000
	closeNotAuthenticated  closeCode = 4003
	closeBadToken          closeCode = 4004
	closeBadSequence       closeCode = 4007
	closeSessionTimedOut   closeCode = 4009
	closeBadShard          closeCode = 4010
	closeShardingRequired  closeCode = 4011
	closeBadVersion        closeCode = 4012
	closeBadIntents        closeCode = 4013
	closeDisallowedIntents closeCode = 4014
)

func (c closeCode) Error() string {
	return fmt.Sprintf("the gateway closed the connection with code %d", int(c))
}

// fatal explains an error that trying again cannot cure. For any other it
// returns nil.
func fatal(err error) error {
	answer, ok := errors.AsType[*discordgo.RESTError](err)
	if ok && answer.Response.StatusCode == http.StatusUnauthorized || rest.HasStatus(err, http.StatusUnauthorized) {
		return ErrToken
	}
	if errors.Is(err, errProxyKind) {
		return err
	}
	switch code, _ := errors.AsType[closeCode](err); code {
	case closeBadToken:
		return fmt.Errorf("%w: %w", code, ErrToken)
	case closeBadShard:
		return fmt.Errorf("%w, invalid shard: correct shards.count and shards.ids, or leave both out", code)
	case closeShardingRequired:
		return fmt.Errorf("%w, too many servers for a shard: raise shards.count, or leave it out and restart", code)
	case closeBadVersion:
		return fmt.Errorf("%w, API version %s is no longer served: upgrade the bot", code, discordgo.APIVersion)
	case closeBadIntents:
		return fmt.Errorf("%w, invalid intents: upgrade the bot", code)
	case closeDisallowedIntents:
		return fmt.Errorf("%w, disallowed intents: switch on those that the bot listens for, on the Bot page of the Developer Portal", code)
	default:
		return nil
	}
}

// endsSession reports whether a session cannot be resumed after err.
func endsSession(err error) bool {
	for _, end := range []error{errInvalidSession, closeNotAuthenticated, closeBadSequence, closeSessionTimedOut} {
		if errors.Is(err, end) {
			return true
		}
	}
	return false
}
