package standin

import (
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// ComponentType is Discord's number for a kind of component.
type ComponentType int

// The kinds of component.
const (
	ActionRow         ComponentType = 1
	Button            ComponentType = 2
	StringSelect      ComponentType = 3
	TextInput         ComponentType = 4
	UserSelect        ComponentType = 5
	RoleSelect        ComponentType = 6
	MentionableSelect ComponentType = 7
	ChannelSelect     ComponentType = 8
	TextDisplay       ComponentType = 10
	Container         ComponentType = 17
	Label             ComponentType = 18
)

func (t ComponentType) isSelect() bool {
	return t == StringSelect || t >= UserSelect && t <= ChannelSelect
}

// Component is a part of a message or modal. Its Type says which fields count.
type Component struct {
	Type        ComponentType `json:"type"`
	CustomID    string        `json:"custom_id,omitempty"`
	Label       string        `json:"label,omitempty"`
	Style       int           `json:"style,omitempty"`
	Emoji       *Emoji        `json:"emoji,omitempty"`
	URL         string        `json:"url,omitempty"`
	Disabled    bool          `json:"disabled,omitempty"`
	Placeholder string        `json:"placeholder,omitempty"`
	Content     string        `json:"content,omitempty"`

	Options       []SelectOption `json:"options,omitempty"`
	DefaultValues []DefaultValue `json:"default_values,omitempty"`
	ChannelTypes  []ChannelType  `json:"channel_types,omitempty"`
	MinValues     *int           `json:"min_values,omitempty"` // nil means 1
	MaxValues     *int           `json:"max_values,omitempty"` // nil means 1

	Value     string `json:"value,omitempty"`
	Required  *bool  `json:"required,omitempty"` // nil means true
	MinLength int    `json:"min_length,omitempty"`
	MaxLength int    `json:"max_length,omitempty"`

	Components []Component `json:"components,omitempty"`
	Component  *Component  `json:"component,omitempty"` // a Label's input
	Accessory  *Component  `json:"accessory,omitempty"`
}

// Emoji decorates a button or an option.
type Emoji struct {
	ID   snowflake.ID `json:"id,omitempty"`
	Name string       `json:"name,omitempty"`
}

// SelectOption is an entry of a string select.
type SelectOption struct {
	Label       string `json:"label"`
	Value       string `json:"value"`
	Description string `json:"description,omitempty"`
	Emoji       *Emoji `json:"emoji,omitempty"`
	Default     bool   `json:"default,omitempty"`
}

// DefaultValue is a "user", "role" or "channel" that a select starts with.
type DefaultValue struct {
	ID   snowflake.ID `json:"id"`
	Type string       `json:"type"`
}

// Modal is a form that the bot opened.
type Modal struct {
	CustomID   string      `json:"custom_id"`
	Title      string      `json:"title"`
	Components []Component `json:"components"`
}

// Inputs returns the modal's fields, each with its Label, out of their rows.
func (m Modal) Inputs() []Component { return controls(m.Components) }

// bounds returns how many values a select takes.
func (c Component) bounds() (least, most int) {
	return valueOr(c.MinValues, 1), valueOr(c.MaxValues, 1)
}

// flatten lists components and all that they hold, in reading order.
func flatten(list []Component) (all []Component) {
	for _, c := range list {
		all = append(append(all, c), flatten(c.Components)...)
		if c.Accessory != nil {
			all = append(all, *c.Accessory)
		}
		if c.Component != nil {
			input := *c.Component
			input.Label = c.Label
			all = append(all, input)
		}
	}
	return all
}

func controls(list []Component) []Component {
	return slices.DeleteFunc(flatten(list), func(c Component) bool { return c.Type < Button || c.Type > ChannelSelect })
}
