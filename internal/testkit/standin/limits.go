package standin

import (
	"fmt"
	"net/url"
	"strings"
	"time"
	"unicode/utf8"
)

const linkButton = 5

// form collects what is wrong with a request's body.
type form struct{ problems []string }

func (f *form) require(ok bool, format string, args ...any) {
	if !ok {
		f.problems = append(f.problems, fmt.Sprintf(format, args...))
	}
}

func (f *form) within(what string, n, least, most int) {
	if n < least || n > most {
		f.require(false, "%s is %d, not %d to %d", what, n, least, most)
	}
}

func (f *form) text(what, s string, least, most int) {
	if n := utf8.RuneCountInString(s); n < least || n > most {
		f.require(false, "%s %.40q has %d characters, not %d to %d", what, s, n, least, most)
	}
}

func (f *form) unique(what string, values []string) {
	seen := make(map[string]bool, len(values))
	for _, v := range values {
		f.require(v == "" || !seen[v], "%s %q is used twice", what, v)
		seen[v] = true
	}
}

func (f *form) link(what, address string, most int) {
	u, err := url.Parse(address)
	f.require(err == nil && (u.Scheme == "http" || u.Scheme == "https" || u.Scheme == "discord"), "%s %q is not a URL", what, address)
	f.text(what, address, 0, most)
}

func (f *form) err() error {
	if len(f.problems) == 0 {
		return nil
	}
	return invalid("%s", strings.Join(f.problems, "; "))
}

func (f *form) message(m *Message) {
	f.text("content", m.Content, 0, 2000)
	f.within("the number of files", len(m.Files), 0, 10)
	f.embeds(m.Embeds)
	all := flatten(m.Components)
	if m.Flags&FlagComponentsV2 != 0 {
		f.require(m.Content == "" && len(m.Embeds) == 0, "a Components V2 message has content or embeds")
		f.within("the number of components", len(all), 1, 40)
	} else {
		f.within("the number of rows", len(m.Components), 0, 5)
		for _, c := range m.Components {
			f.require(c.Type == ActionRow, "a component of type %d is outside an action row", c.Type)
		}
	}
	for _, c := range all {
		if c.Type == ActionRow {
			f.row(c.Components)
		}
	}
	f.controls(m.Controls())
}

func (f *form) embeds(embeds []Embed) {
	f.within("the number of embeds", len(embeds), 0, 10)
	total := 0
	for _, e := range embeds {
		f.text("embed title", e.Title, 0, 256)
		f.text("embed author", e.Author.Name, 0, 256)
		f.text("embed description", e.Description, 0, 4096)
		f.text("embed footer", e.Footer.Text, 0, 2048)
		f.within("embed color", e.Color, 0, 0xFFFFFF)
		f.within("the number of embed fields", len(e.Fields), 0, 25)
		for _, field := range e.Fields {
			f.text("embed field name", strings.TrimSpace(field.Name), 1, 256)
			f.text("embed field value", strings.TrimSpace(field.Value), 1, 1024)
		}
		if e.URL != "" {
			f.link("embed URL", e.URL, 2048)
		}
		if e.Timestamp != "" {
			_, err := time.Parse(time.RFC3339, e.Timestamp)
			f.require(err == nil, "embed timestamp %q is not ISO 8601", e.Timestamp)
		}
		size := utf8.RuneCountInString(strings.Join(e.texts(), ""))
		f.require(size > 0, "an embed has no text")
		total += size
	}
	f.within("the combined length of the embeds", total, 0, 6000)
}

func (f *form) row(row []Component) {
	f.within("the number of components in a row", len(row), 1, 5)
	for _, c := range row {
		f.require(c.Type == Button || c.Type.isSelect() && len(row) == 1, "a row holds buttons or one select, not type %d among %d", c.Type, len(row))
	}
}

func (f *form) controls(list []Component) {
	f.unique("custom_id", each(list, func(c Component) string { return c.CustomID }))
	for _, c := range list {
		if c.Type == Button && c.Style == linkButton {
			f.require(c.CustomID == "", "link button %q has a custom_id", c.Label)
			f.link("button URL", c.URL, 512)
		} else {
			f.text("custom_id", c.CustomID, 1, 100)
			f.require(c.URL == "", "%q has a URL but is no link button", c.CustomID)
		}
		switch c.Type {
		case Button:
			f.within("button style", c.Style, 1, linkButton)
			f.text("button label", c.Label, 0, 80)
			f.require(c.Label != "" || c.Emoji != nil, "button %q has neither label nor emoji", c.CustomID)
			f.emoji(c.Emoji)
		case TextInput:
			f.within("text input style", c.Style, 1, 2)
			f.text("text input placeholder", c.Placeholder, 0, 100)
			f.within("text input max_length", c.MaxLength, 0, 4000)
			f.within("text input min_length", c.MinLength, 0, c.maxLength())
			f.text("text input value", c.Value, 0, c.maxLength())
		default:
			f.selectMenu(c)
		}
	}
}

func (c Component) maxLength() int {
	if c.MaxLength == 0 {
		return 4000
	}
	return c.MaxLength
}

func (f *form) emoji(e *Emoji) { f.require(e == nil || *e != Emoji{}, "an emoji is empty") }

func (f *form) selectMenu(c Component) {
	least, most := c.bounds()
	f.text("select placeholder", c.Placeholder, 0, 150)
	f.within("select max_values", most, 1, 25)
	f.within("select min_values", least, 0, most)
	if c.Type != StringSelect {
		f.require(len(c.Options) == 0, "select %q of type %d has options", c.CustomID, c.Type)
		if len(c.DefaultValues) > 0 {
			f.within("the number of default_values", len(c.DefaultValues), least, most)
		}
		for _, d := range c.DefaultValues {
			f.require(selectKinds[c.Type]&defaultKinds[d.Type] != 0, "select %q has a default of type %q", c.CustomID, d.Type)
		}
		return
	}
	f.within("the number of select options", len(c.Options), max(most, 1), 25)
	f.unique("option value", each(c.Options, func(o SelectOption) string { return o.Value }))
	defaults := 0
	for _, o := range c.Options {
		f.text("option label", o.Label, 1, 100)
		f.text("option value", o.Value, 1, 100)
		f.text("option description", o.Description, 0, 100)
		f.emoji(o.Emoji)
		if o.Default {
			defaults++
		}
	}
	f.within("the number of default options", defaults, 0, most)
}

func (f *form) modal(m Modal) {
	f.text("modal custom_id", m.CustomID, 1, 100)
	f.text("modal title", m.Title, 1, 45)
	f.within("the number of modal components", len(m.Components), 1, 5)
	for _, c := range m.Components {
		inRow := c.Type == ActionRow && len(c.Components) == 1 && c.Components[0].Type == TextInput
		inner := value(c.Component).Type
		inLabel := c.Type == Label && (inner == TextInput || inner.isSelect())
		f.require(inRow || inLabel || c.Type == TextDisplay, "a modal holds a component of type %d without exactly one input", c.Type)
	}
	for _, c := range m.Inputs() {
		f.text("input label", c.Label, 1, 45)
	}
	f.controls(m.Inputs())
}
