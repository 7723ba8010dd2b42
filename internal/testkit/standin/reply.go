package standin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Reply is what a user saw at one moment. It never changes, and its controls
// keep working after the message has moved on or the bot has restarted, as on
// a screen that has not refreshed.
type Reply struct {
	Message // zero for a modal or choices

	Modal     *Modal
	Choices   []Choice
	FollowUps []Message
	Callback  CallbackType  // of the first response
	Latency   time.Duration // until the first response, in real time
	Requests  int           // made with the interaction's token so far

	actor    Actor
	in       *interaction // nil if it came from Open
	live     *Message     // the message that its controls, or its modal, belong to
	answered bool
}

func (in *interaction) reply() *Reply {
	r := &Reply{
		Message: value(in.answer), Modal: in.modal, Choices: in.choices, FollowUps: each(in.followUps, value),
		Callback: in.callback, Latency: in.latency, Requests: in.requests,
		actor: in.actor, in: in, live: in.answer,
		answered: in.answer != nil || in.modal != nil || in.choices != nil,
	}
	if in.modal != nil {
		r.live = in.source
	}
	return r
}

// Open puts a message, such as one in a log channel, before the actor so that
// they can use its controls. Open(Message{}) makes up an ephemeral one of the
// bot's, to carry a forged control.
func (a Actor) Open(m Message) *Reply {
	s := a.server
	defer s.write()()
	if m.ID == 0 {
		channel := a.channel
		if u := s.users[a.user]; channel == 0 && u != nil {
			channel = s.dm(u).ID
		}
		m = Message{ID: s.newID(), Channel: channel, Author: s.bot, Flags: FlagEphemeral, Content: "An old panel"}
		s.publish(new(m))
	}
	return &Reply{Message: m, actor: a, live: cmp.Or(s.messages[m.ID], new(m))}
}

// As returns the same reply before another user, even if it is ephemeral.
func (r *Reply) As(user snowflake.ID) *Reply {
	other := *r
	other.actor.user = user
	return &other
}

// String returns the text and the names of the controls, for a test's failure.
func (r *Reply) String() string {
	if r.Modal != nil {
		return fmt.Sprintf("modal %q %q", r.Modal.Title, each(r.Modal.Inputs(), Component.name))
	}
	return fmt.Sprintf("%s\n%q", r.Text(), each(r.Controls(), Component.name))
}

// Until returns the reply as it is once cond holds, which may be at once. It
// serves for progress edits and follow-ups.
func (r *Reply) Until(ctx context.Context, cond func(*Reply) bool) (*Reply, error) {
	if r.in == nil {
		return nil, errors.New("an opened message has no interaction to follow; use WaitFor")
	}
	return (&Pending{r.in}).Until(ctx, cond)
}

// UntilText returns the reply as it is once its Text contains part.
func (r *Reply) UntilText(ctx context.Context, part string) (*Reply, error) {
	return r.Until(ctx, func(r *Reply) bool { return strings.Contains(r.Text(), part) })
}

func (c Component) name() string {
	if c.Label != "" {
		return c.Label
	}
	return c.Placeholder
}

// Control returns the first button with a label, or select with a placeholder,
// or either with a custom ID.
func (m Message) Control(name string) (Component, bool) { return named(m.Controls(), name) }

func named(list []Component, name string) (Component, bool) {
	for _, c := range list {
		if c.name() == name || c.CustomID == name {
			return c, true
		}
	}
	return Component{}, false
}

func (r *Reply) usable(name string, button bool) (Component, error) {
	c, ok := named(without(r.Controls(), func(c Component) bool { return (c.Type == Button) != button }), name)
	switch {
	case !ok:
		return c, fmt.Errorf("there is no control %q of that kind in: %s", name, r)
	case c.Disabled || c.CustomID == "":
		return c, fmt.Errorf("%q is disabled, or a link", name)
	}
	return c, nil
}

// Click presses the button with a label or custom ID.
func (r *Reply) Click(ctx context.Context, label string) (*Reply, error) {
	c, err := r.usable(label, true)
	if err != nil {
		return nil, err
	}
	return r.use(ctx, r.actor, c, nil)
}

// Select picks in the select with a placeholder or custom ID. A value is an
// option's value or label, or in the other kinds of select an ID.
func (r *Reply) Select(ctx context.Context, placeholder string, values ...string) (*Reply, error) {
	c, err := r.usable(placeholder, false)
	if err != nil {
		return nil, err
	}
	return r.use(ctx, r.actor, c, values)
}

// SelectIDs is Select for users, roles and channels.
func (r *Reply) SelectIDs(ctx context.Context, placeholder string, ids ...snowflake.ID) (*Reply, error) {
	return r.Select(ctx, placeholder, each(ids, snowflake.ID.String)...)
}

// Forge uses a button or select that the message need not have, with any values.
func (r *Reply) Forge(ctx context.Context, kind ComponentType, customID string, values ...string) (*Reply, error) {
	return r.use(ctx, r.actor.Unchecked(), Component{Type: kind, CustomID: customID, Label: customID}, values)
}

func (r *Reply) use(ctx context.Context, a Actor, c Component, values []string) (*Reply, error) {
	if r.live == nil {
		return nil, errors.New("the reply is no message, so it has no controls")
	}
	in := &interaction{kind: componentInteraction, what: fmt.Sprintf("control %q", c.name()), source: r.live}
	return r.next(a.exchange(ctx, in, func(b *interactionBuilder) (data object, err error) {
		data = object{"custom_id": c.CustomID, "component_type": c.Type}
		if c.Type.isSelect() {
			data["values"], err = b.pick(c, values)
		}
		return data, err
	}))
}

// next keeps one forged step from making the following ones unchecked.
func (r *Reply) next(reply *Reply, err error) (*Reply, error) {
	if reply != nil {
		reply.actor = r.actor
	}
	return reply, err
}

func (b *interactionBuilder) pick(c Component, values []string) ([]string, error) {
	if least, most := c.bounds(); !b.unchecked && (len(values) < least || len(values) > most) {
		return nil, fmt.Errorf("it takes %d to %d values, not %d", least, most, len(values))
	}
	picked := orEmpty(slices.Clone(values))
	for i, v := range values {
		if c.Type != StringSelect {
			if err := b.resolve(v, selectKinds[c.Type], c.ChannelTypes); err != nil {
				return nil, err
			}
		} else if !b.unchecked && !slices.ContainsFunc(c.Options, func(o SelectOption) bool { return o.Value == v }) {
			at := slices.IndexFunc(c.Options, func(o SelectOption) bool { return o.Label == v })
			if at < 0 {
				return nil, fmt.Errorf("%q is not among %q", v, each(c.Options, func(o SelectOption) string { return o.Label }))
			}
			picked[i] = c.Options[at].Value
		}
	}
	return picked, nil
}
