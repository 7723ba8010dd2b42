package moderation

import (
	"context"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/permissions"
)

// MaxSignature is the most characters that a moderator's signature holds.
const MaxSignature = 80

const profileCommand permissions.Pattern = "moderation.modprofile"

// Signature returns the name that signs the actor's DMs to members, or nothing.
func (s *Sanctions) Signature(ctx context.Context, actor app.Actor) (string, error) {
	if err := s.gate.Require(actor, profileCommand); err != nil {
		return "", err
	}
	return s.profiles.Name(ctx, actor.Server.ID, actor.ID)
}

// SetSignature sets that name, or with an empty one clears it.
func (s *Sanctions) SetSignature(ctx context.Context, actor app.Actor, name string) error {
	if err := s.gate.Require(actor, profileCommand); err != nil {
		return err
	}
	if utf8.RuneCountInString(name) > MaxSignature {
		return app.Errorf("A name can have at most %d characters.", MaxSignature)
	}
	return s.profiles.SetName(ctx, actor.Server.ID, actor.ID, name)
}
