package standin

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// Fields holds what is entered in a modal, by label or custom ID. The values
// of a select are separated by commas.
type Fields map[string]string

// Submit fills in and sends the modal. An input left out keeps its prefilled value.
func (r *Reply) Submit(ctx context.Context, fields Fields) (*Reply, error) {
	if r.Modal == nil {
		return nil, fmt.Errorf("the reply is no modal: %s", r)
	}
	return r.submit(ctx, r.actor, *r.Modal, fields)
}

// ForgeSubmit sends a modal that the bot need not have opened, with text inputs
// by custom ID.
func (r *Reply) ForgeSubmit(ctx context.Context, customID string, fields Fields) (*Reply, error) {
	m := Modal{CustomID: customID, Title: customID}
	for _, id := range slices.Sorted(maps.Keys(fields)) {
		m.Components = append(m.Components, Component{Type: ActionRow, Components: []Component{{Type: TextInput, CustomID: id}}})
	}
	return r.submit(ctx, r.actor.Unchecked(), m, fields)
}

func (r *Reply) submit(ctx context.Context, a Actor, m Modal, fields Fields) (*Reply, error) {
	entered := Fields{}
	for name, text := range fields {
		c, ok := named(m.Inputs(), name)
		if !ok {
			return nil, fmt.Errorf("there is no input %q in: %s", name, r)
		}
		entered[c.CustomID] = text
	}
	in := &interaction{kind: modalInteraction, what: fmt.Sprintf("modal %q", m.Title), source: r.live}
	return r.next(a.exchange(ctx, in, func(b *interactionBuilder) (object, error) {
		rows := each(m.Components, func(c Component) object { return object{"type": c.Type} })
		for i, row := range m.Components {
			for _, c := range controls([]Component{row}) {
				input, err := b.fill(c, entered)
				switch {
				case err != nil:
					return nil, fmt.Errorf("input %q: %w", c.Label, err)
				case row.Type == Label:
					rows[i]["component"] = input
				default:
					rows[i]["components"] = []object{input}
				}
			}
		}
		return object{"custom_id": m.CustomID, "components": rows}, nil
	}))
}

func (b *interactionBuilder) fill(c Component, entered Fields) (input object, err error) {
	text, given := entered[c.CustomID]
	if !given {
		text = c.Value
	}
	skipped := text == "" && !valueOr(c.Required, true)
	input = object{"type": c.Type, "custom_id": c.CustomID}
	if c.Type.isSelect() {
		if input["values"] = []string{}; !skipped {
			input["values"], err = b.pick(c, strings.FieldsFunc(text, func(r rune) bool { return r == ',' }))
		}
		return input, err
	}
	if n, least := len([]rune(text)), max(1, c.MinLength); !skipped && !b.unchecked && (n < least || n > c.maxLength()) {
		return nil, fmt.Errorf("it takes %d to %d characters, not %d", least, c.maxLength(), n)
	}
	input["value"] = text
	return input, nil
}
