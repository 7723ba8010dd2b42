package standin

import (
	"context"
	"fmt"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// RunOnUser picks a user command from the Apps menu of a user, who need not be
// a member, and returns the bot's answer.
func (a Actor) RunOnUser(ctx context.Context, name string, user snowflake.ID) (*Reply, error) {
	return a.runMenu(ctx, userCommand, name, user, func(b *interactionBuilder) error {
		return b.resolve(user.String(), userKind, nil)
	})
}

// RunOnMessage picks a message command from the Apps menu of a message in the
// actor's channel, and returns the bot's answer. The bot gets the whole message,
// even without the content intent.
func (a Actor) RunOnMessage(ctx context.Context, name string, message snowflake.ID) (*Reply, error) {
	return a.runMenu(ctx, messageCommand, name, message, func(b *interactionBuilder) error {
		m := a.server.messages[message]
		if m == nil || m.Channel != b.place.ID {
			return fmt.Errorf("there is no message %s in this channel", message)
		}
		b.attach("messages", message, a.server.wireWholeMessage(m))
		return nil
	})
}

func (a Actor) runMenu(ctx context.Context, kind int, name string, target snowflake.ID, resolve func(*interactionBuilder) error) (*Reply, error) {
	in := &interaction{kind: commandInteraction, what: fmt.Sprintf("menu command %q", name)}
	return a.exchange(ctx, in, func(b *interactionBuilder) (object, error) {
		cmd := b.command(kind, name)
		if err := b.offers(cmd); err != nil && !a.unchecked {
			return nil, err
		}
		data := b.commandData(cmd)
		data["target_id"] = target
		return data, resolve(b)
	})
}
