package rules

import (
	"slices"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// Edit is a change that an actor asks for. The functions of this package make them.
type Edit struct {
	command permissions.Pattern // which it is gated as
	channel permissions.ID      // where, if it is one of the commands for a channel's staff
	action  permissions.Action  // the audit log's word for it
	plan    func(*draft) error
	size    int    // how many rules it brings, if they may be many
	others  []Edit // that it makes too, and is also gated as
	// alwaysConfirm has it show its effect first, however harmless that is.
	alwaysConfirm bool
}

// draft is a policy in the middle of an actor's edit.
type draft struct {
	*permissions.Draft
	actor app.Actor
	gate  *app.Gate
}

func newEdit(command permissions.Pattern, plan func(*draft) error) Edit {
	return Edit{command: command, action: actionOf(command), plan: plan}
}

// editOfChanges returns an edit that is gated as some recorded changes are.
func editOfChanges(action permissions.Action, changes []permissions.Change, plan func(*draft) error) Edit {
	return Edit{
		command: commandFor(action, changes[0]), channel: changes[0].Rule().Key().Scope,
		action: action, size: len(changes), plan: plan,
	}
}

func actionOf(command permissions.Pattern) permissions.Action {
	return permissions.Action(strings.ReplaceAll(strings.TrimPrefix(string(command), "config."), ".", " "))
}

func (e Edit) alwaysConfirmed() Edit {
	e.alwaysConfirm = true
	return e
}

// Remove takes away the rules that have the keys of the given ones, which are of one kind.
func Remove(rule permissions.Rule, more ...permissions.Rule) Edit {
	return newEdit(analysis.EditedBy(rule), func(d *draft) error {
		for _, rule := range append(more, rule) {
			d.Delete(rule.Key())
		}
		return nil
	})
}

// Require sets the rank that a pattern needs in a scope, or without one removes the requirement.
func Require(pattern permissions.Pattern, scope permissions.ID, rank OptionalRank) Edit {
	rule := permissions.Requirement{Pattern: pattern, Scope: scope, Rank: rank.Rank}
	if !rank.Set {
		return Remove(rule)
	}
	return newEdit(analysis.ConfigCommands, func(d *draft) error { return d.Put(rule) })
}

// SetOverride allows or denies commands to a subject.
func SetOverride(rule permissions.Override) Edit {
	return newEdit(analysis.ConfigOverrides, func(d *draft) error {
		if !rule.Subject.Role && d.gate.Standing(d.actor.Server, rule.Subject.ID) != permissions.Ordinary {
			return app.Errorf("An override for %s would have no effect: "+
				"the server's owner, and the bot's owners and sysadmins, bypass every rule.", phrase.User(rule.Subject.ID))
		}
		return d.Put(rule)
	})
}

// RemoveOverrides takes away the overrides that have some IDs.
func RemoveOverrides(ids []string) Edit {
	return removeMatching(analysis.ConfigOverrides, func(o permissions.Override) bool { return slices.Contains(ids, RuleID(o)) })
}

func removeMatching[R permissions.Rule](command permissions.Pattern, match func(R) bool) Edit {
	return newEdit(command, func(d *draft) error {
		d.Remove(func(rule permissions.Rule) bool {
			r, ok := rule.(R)
			return ok && match(r)
		})
		return nil
	})
}

// LogChannelTypes lists the types of channel that can be the log channel.
func LogChannelTypes() []discordgo.ChannelType {
	return []discordgo.ChannelType{discordgo.ChannelTypeGuildText, discordgo.ChannelTypeGuildNews}
}

// ErrLogChannelType refuses a log channel that is not of LogChannelTypes.
var ErrLogChannelType = app.Errorf("The log channel must be a text or announcement channel.")

// SetLogChannel chooses the log channel.
func SetLogChannel(id permissions.ID) Edit {
	return newEdit(analysis.ConfigSettings, func(d *draft) error {
		channel, err := d.actor.VisibleChannel(id)
		if err != nil {
			return err
		}
		if !slices.Contains(LogChannelTypes(), channel.Type) {
			return ErrLogChannelType
		}
		return d.Put(permissions.LogChannel{Channel: id})
	})
}

// SetAppeal sets the text for the DM of every sanction. An empty one, or "none", removes it.
func SetAppeal(text string) Edit {
	if text == "" || phrase.Fold(text) == "none" {
		return Remove(permissions.Appeal{})
	}
	return newEdit(analysis.ConfigSettings, func(d *draft) error { return d.Put(permissions.Appeal{Text: text}) })
}

// QuickSetup fills in what a server has left unset.
func QuickSetup() Edit {
	edit := newEdit(analysis.ConfigCommands, func(d *draft) error {
		return d.Put(analysis.QuickSetup(d.Base(), d.actor.Catalog, d.actor.Server)...)
	})
	edit.action = "quick setup"
	return edit.alwaysConfirmed()
}

// Replace swaps all rules for the given ones, as an import does.
func Replace(rules []permissions.Rule) Edit {
	edit := newEdit(analysis.ConfigImport, func(d *draft) error { return d.Replace(rules) })
	edit.size = len(rules)
	return edit.alwaysConfirmed()
}
