package demo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// outcome is what an action gives the page besides a new view.
type outcome struct {
	Form    *form            `json:"form,omitempty"`
	Choices []standin.Choice `json:"choices,omitempty"`
	Problem string           `json:"problem,omitempty"`
}

type form struct {
	ID     string              `json:"id"`
	Title  string              `json:"title"`
	Inputs []standin.Component `json:"inputs"`
}

// typed is a slash command, whole or in the making.
type typed struct {
	viewer
	Command string            `json:"command"`
	Options map[string]string `json:"options"`
	Files   map[string]upload `json:"files"`
	Focus   string            `json:"focus"` // the option to complete
}

type upload struct {
	Name string `json:"name"`
	Data []byte `json:"data"`
}

// args admits a command. The stand-in checks its options, as a real client does.
func (w *world) args(t typed) (standin.Args, error) {
	if err := w.admit(t.viewer, canWrite); err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(w.offered(t.viewer), func(c command) bool { return c.Path == t.Command }) {
		return nil, fmt.Errorf("there is no command %.40q here", "/"+t.Command)
	}
	args := standin.Args{}
	for name, text := range t.Options {
		args[name] = text
	}
	for name, f := range t.Files {
		args[name] = standin.File{Name: f.Name, Data: f.Data}
	}
	return args, nil
}

// run records a command at its first response, so that a deferral shows.
func (w *world) run(ctx context.Context, t typed) (outcome, error) {
	args, err := w.args(t)
	if err != nil {
		return outcome{}, err
	}
	pending, err := w.actor(t.viewer).Start(ctx, t.Command, args)
	if err != nil {
		return outcome{}, err
	}
	first, err := pending.Until(ctx, atOnce)
	if err != nil {
		return outcome{}, err
	}
	w.client.record(exchange{t.viewer, "/" + t.Command, first})
	reply, err := pending.Wait(ctx)
	if err != nil {
		return outcome{}, err
	}
	return w.conclude(ctx, exchange{t.viewer, "/" + t.Command, reply})
}

func (w *world) complete(ctx context.Context, t typed) (outcome, error) {
	args, err := w.args(t)
	if err != nil {
		return outcome{}, err
	}
	if t.Focus == "" {
		return outcome{}, errors.New("name the option to complete")
	}
	reply, err := w.actor(t.viewer).Autocomplete(ctx, t.Command, t.Focus, args)
	if err != nil {
		return outcome{}, err
	}
	return outcome{Choices: reply.Choices}, nil
}

// use is a click on a button, or a choice in a select.
type use struct {
	viewer
	Message snowflake.ID `json:"message"`
	Control string       `json:"control"` // its custom ID
	Values  []string     `json:"values"`
}

func (w *world) use(ctx context.Context, u use) (outcome, error) {
	m, err := w.find(ctx, u.viewer, u.Message)
	if err != nil {
		return outcome{}, err
	}
	var reply *standin.Reply
	switch control, exists := m.Control(u.Control); {
	case !exists:
		err = errors.New("the message no longer has that control")
	case control.Type == standin.Button:
		reply, err = w.actor(u.viewer).Open(m).Click(ctx, u.Control)
	default:
		reply, err = w.actor(u.viewer).Open(m).Select(ctx, u.Control, u.Values...)
	}
	if err != nil {
		return outcome{}, err
	}
	return w.answered(ctx, exchange{viewer: u.viewer, reply: reply})
}

// filled is a form on its way back.
type filled struct {
	viewer
	Form   string         `json:"form"`
	Fields standin.Fields `json:"fields"`
}

func (w *world) submit(ctx context.Context, f filled) (outcome, error) {
	if err := w.admit(f.viewer, canRead); err != nil {
		return outcome{}, err
	}
	opened := w.client.form(f.viewer)
	if opened == nil || opened.Modal.CustomID != f.Form {
		return outcome{}, errors.New("that form is no longer open")
	}
	reply, err := opened.Submit(ctx, f.Fields)
	if err != nil {
		return outcome{}, err
	}
	return w.answered(ctx, exchange{viewer: f.viewer, reply: reply})
}

func (w *world) answered(ctx context.Context, e exchange) (outcome, error) {
	w.client.record(e)
	return w.conclude(ctx, e)
}

// conclude moves the guide on, and hands the page any form to open.
func (w *world) conclude(ctx context.Context, e exchange) (o outcome, err error) {
	if modal := e.reply.Modal; modal != nil {
		o.Form = &form{modal.CustomID, modal.Title, modal.Inputs()}
	}
	return o, w.follow(ctx, e)
}
