package standin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// Args holds a command's options by name. A value is a string, number, bool,
// snowflake.ID or File. It is read as the registered option's type, just as if
// it were typed, so "3" and 3 mean the same.
type Args map[string]any

// Actor is a user typing in one place. Like Discord's client, it refuses what
// the registered command does not allow. It does not ask whether the user may
// see or write in the channel, or about default member permissions: a bot must
// not count on those.
type Actor struct {
	server        *Server
	user, channel snowflake.ID
	unchecked     bool
}

// As returns a user acting in a channel or thread.
func (s *Server) As(user, channel snowflake.ID) Actor {
	return Actor{server: s, user: user, channel: channel}
}

// InDM returns a user acting in their DM with the bot.
func (s *Server) InDM(user snowflake.ID) Actor { return s.As(user, 0) }

// Unchecked returns the actor with an outdated client, which also sends
// unregistered commands, server commands in a DM, and missing, unknown or
// out-of-range options.
func (a Actor) Unchecked() Actor {
	a.unchecked = true
	return a
}

// Run runs a slash command, such as "ban" or "/config roles", and returns the
// bot's answer. If the shard is not connected, it first waits for that.
func (a Actor) Run(ctx context.Context, command string, args Args) (*Reply, error) {
	p, err := a.Start(ctx, command, args)
	if err != nil {
		return nil, err
	}
	return p.Wait(ctx)
}

// Start is Run without the wait for an answer.
func (a Actor) Start(ctx context.Context, command string, args Args) (*Pending, error) {
	return a.start(ctx, commandInteraction, command, "", args)
}

// Autocomplete returns the bot's suggestions, in Reply.Choices, for the option
// being typed. args holds what is typed so far, in that option and in others.
func (a Actor) Autocomplete(ctx context.Context, command, option string, args Args) (*Reply, error) {
	typed := Args{option: ""}
	maps.Copy(typed, args)
	p, err := a.start(ctx, autocompleteInteraction, command, option, typed)
	if err != nil {
		return nil, err
	}
	return p.Wait(ctx)
}

func (a Actor) start(ctx context.Context, kind interactionType, command, focus string, args Args) (*Pending, error) {
	path := strings.Fields(strings.TrimPrefix(command, "/"))
	if len(path) == 0 {
		return nil, errors.New("the command's name is empty")
	}
	in := &interaction{kind: kind, what: "/" + strings.Join(path, " ")}
	return a.interact(ctx, in, func(b *interactionBuilder) (object, error) {
		cmd, declared, err := b.find(path)
		if err != nil && !a.unchecked {
			return nil, err
		}
		in.focused = optionNamed(declared, focus).Type
		options, err := b.options(declared, args, focus)
		if err != nil {
			return nil, err
		}
		for i, kind := len(path)-1, SubcommandOption; i > 0; i, kind = i-1, GroupOption {
			options = []object{{"type": kind, "name": path[i], "options": orEmpty(options)}}
		}
		data := b.commandData(cmd)
		if len(options) > 0 {
			data["options"] = options
		}
		return data, nil
	})
}

// find returns a command and the options at path, as far as they are known,
// and why Discord's client would not offer it here.
func (b *interactionBuilder) find(path []string) (Command, []CommandOption, error) {
	cmd := b.command(slashCommand, path[0])
	if cmd.ID == 0 {
		return cmd, nil, errNotRegistered
	}
	options := cmd.Options
	for _, name := range path[1:] {
		inner := optionNamed(options, name)
		if !inner.Type.nests() {
			return cmd, nil, fmt.Errorf("there is no subcommand %q", name)
		}
		options = inner.Options
	}
	if len(options) > 0 && options[0].Type.nests() {
		return cmd, nil, errors.New("a subcommand is needed")
	}
	return cmd, options, b.offers(cmd)
}

// optionNamed returns an option, whose Type is zero if there is none.
func optionNamed(list []CommandOption, name string) CommandOption {
	if i := slices.IndexFunc(list, func(o CommandOption) bool { return o.Name == name }); i >= 0 {
		return list[i]
	}
	return CommandOption{Name: name}
}

func (b *interactionBuilder) options(declared []CommandOption, args Args, focus string) (options []object, err error) {
	for _, o := range declared {
		if _, given := args[o.Name]; o.Required && !given && focus == "" && !b.unchecked {
			return nil, fmt.Errorf("option %s is required", o.Name)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(args)) {
		o := optionNamed(declared, name)
		option := object{"name": name, "type": cmp.Or(o.Type, StringOption)}
		switch {
		case o.Type == 0 && !b.unchecked:
			return nil, fmt.Errorf("there is no option %q", name)
		case name != focus:
			if option["value"], err = b.optionValue(o, args[name]); err != nil {
				return nil, fmt.Errorf("option %s: %w", name, err)
			}
		case !o.Autocomplete && !b.unchecked:
			return nil, fmt.Errorf("option %s has no autocomplete", name)
		default:
			option["value"], option["focused"] = fmt.Sprint(args[name]), true
		}
		options = append(options, option)
	}
	return options, nil
}

func (b *interactionBuilder) optionValue(o CommandOption, arg any) (any, error) {
	if file, isFile := arg.(File); isFile != (o.Type == AttachmentOption) {
		return nil, errors.New("an attachment option takes a File, and no other does")
	} else if isFile {
		file = b.server.upload(b.place.ID, file)
		b.attach("attachments", file.ID, wireFile(file))
		return file.ID, nil
	}
	text := fmt.Sprint(arg)
	switch o.Type {
	case UserOption, RoleOption, MentionableOption, ChannelOption:
		return text, b.resolve(text, optionKinds[o.Type], o.ChannelTypes)
	case BooleanOption:
		return strconv.ParseBool(text)
	case IntegerOption, NumberOption:
		n, err := strconv.ParseFloat(text, 64)
		if err != nil || math.IsNaN(n) || math.Abs(n) > 1<<53 || o.Type == IntegerOption && n != math.Trunc(n) {
			return nil, fmt.Errorf("%q is not a number of the kind asked for", text)
		}
		if !b.unchecked && (n < valueOr(o.MinValue, n) || n > valueOr(o.MaxValue, n)) {
			return nil, fmt.Errorf("%s is out of range", text)
		}
		return b.chosen(o, n, text)
	default:
		least, most := max(1, value(o.MinLength)), valueOr(o.MaxLength, 6000)
		if n := utf8.RuneCountInString(text); !b.unchecked && (n < least || n > most) {
			return nil, fmt.Errorf("it takes %d to %d characters, not %d", least, most, n)
		}
		return b.chosen(o, text, text)
	}
}

// chosen returns v if the option allows it, or else the value of the fixed
// choice that was typed by name.
func (b *interactionBuilder) chosen(o CommandOption, v any, typed string) (any, error) {
	if len(o.Choices) == 0 || b.unchecked || slices.ContainsFunc(o.Choices, func(c Choice) bool { return c.Value == v }) {
		return v, nil
	}
	for _, c := range o.Choices {
		if c.Name == typed {
			return c.Value, nil
		}
	}
	return nil, fmt.Errorf("%q is not among its choices", typed)
}
