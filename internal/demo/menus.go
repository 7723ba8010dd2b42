package demo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// menuTarget is what a context menu is opened on.
type menuTarget string

const (
	onUser    menuTarget = "user"
	onMessage menuTarget = "message"
)

// menuCommand is a command in the Apps menu of a user or a message.
type menuCommand struct {
	Name string     `json:"name"`
	On   menuTarget `json:"on"`
}

func (w *world) menuCommands(who viewer) (commands []menuCommand) {
	if who.Channel != 0 && !w.discord.Permissions(who.User, who.Channel).Has(standin.ViewChannel|standin.UseApplicationCommands) {
		return nil
	}
	for _, c := range w.registered(who) {
		switch c.Type {
		case userCommand:
			commands = append(commands, menuCommand{c.Name, onUser})
		case messageCommand:
			commands = append(commands, menuCommand{c.Name, onMessage})
		}
	}
	return commands
}

// menuPick is a menu command, picked on one user or message.
type menuPick struct {
	viewer
	menuCommand
	Target snowflake.ID `json:"target"`
}

func (w *world) runMenuCommand(ctx context.Context, pick menuPick) (outcome, error) {
	if err := w.admit(pick.viewer, canRead); err != nil {
		return outcome{}, err
	}
	if !slices.Contains(w.menuCommands(pick.viewer), pick.menuCommand) {
		return outcome{}, fmt.Errorf("there is no command %.40q in this menu", pick.Name)
	}
	run := w.actor(pick.viewer).RunOnUser
	if pick.On == onMessage {
		m, err := w.find(ctx, pick.viewer, pick.Target)
		if err != nil {
			return outcome{}, err
		}
		if m.Ephemeral() {
			return outcome{}, errors.New("a message that only you can see has no menu")
		}
		run = w.actor(pick.viewer).RunOnMessage
	}
	reply, err := run(ctx, pick.Name, pick.Target)
	if err != nil {
		return outcome{}, err
	}
	return w.answered(ctx, exchange{pick.viewer, pick.Name, reply})
}
