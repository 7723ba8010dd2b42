package commands_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

// registered returns the options of every command that can be run, by its path.
func registered(w *bottest.World) map[string][]standin.CommandOption {
	all := map[string][]standin.CommandOption{}
	var walk func(path string, options []standin.CommandOption)
	walk = func(path string, options []standin.CommandOption) {
		if len(options) == 0 || options[0].Type > standin.GroupOption {
			all[path] = options
			return
		}
		for _, sub := range options {
			walk(path+" "+sub.Name, sub.Options)
		}
	}
	for _, command := range w.Discord.Commands(0) {
		walk(command.Name, command.Options)
	}
	return all
}

func moduleOf(name permissions.Pattern) string {
	module, _, _ := strings.Cut(string(name), ".")
	return module
}

// The names of commands and options are a public interface.
func TestTheRegisteredCommands(t *testing.T) {
	t.Parallel()
	want := map[string][]string{
		"general": {"ping", "help [command]", "whoami", "report user reason"},
		"moderation": {
			"ban user [reason] [duration] [delete_messages] [silent]", "unban user [reason]", "kick user [reason] [silent]",
			"timeout user duration [reason] [silent]", "untimeout user [reason]", "warn user reason [silent]",
			"suspend user reason [duration]", "unsuspend user [reason]", "cases view number",
			"cases search [user] [moderator] [type]", "cases edit number reason", "modprofile [name]",
			"cases void number reason", "cases note user text", "cases active",
		},
		"channel": {
			"purge count [user]", "slowmode interval [duration]", "lock [duration] [reason] [channel]", "unlock [channel]",
			"channel suspend user reason [duration]", "channel unsuspend user",
			"channel appoint user as [duration]", "channel staff", "channel mode mode",
		},
		"access": {"access explain user command [channel]", "access who command [channel]"},
		"config": {
			"config overview", "config audit [user]", "config doctor", "config export", "config ranks", "config roles [role] [rank]",
			"config members [user] [rank] [duration]", "config commands [command] [rank] [channel]",
			"config overrides [subject] [command] [effect] [channel] [duration] [reason]",
			"config channels [channel] [read] [write]", "config settings [log_channel] [appeal]", "config import file",
			"config api [name] [access]", "config web",
		},
		"owner": {
			"owner status", "owner guilds", "owner leave guild", "owner reload [guild]", "owner sync",
			"owner maintenance enabled", "owner subscription guild active [duration]",
		},
	}
	w := bottest.Start(t, bottest.Options{})
	got, options := map[string][]string{}, registered(w)
	for _, command := range w.Parts.Catalog.Commands(permissions.Everything) {
		usage, module := command.Path, moduleOf(command.Name)
		for _, option := range options[command.Path] {
			if option.Required {
				usage += " " + option.Name
			} else {
				usage += " [" + option.Name + "]"
			}
		}
		if _, ok := options[command.Path]; ok {
			got[module] = append(got[module], usage)
		}
		delete(options, command.Path)

		suggested := map[string]permissions.Rank{"moderation": 3, "channel": 3, "access": 3, "config": 5}[module]
		if slices.Contains([]string{"warn", "timeout", "untimeout", "cases", "purge", "slowmode"}, strings.Fields(command.Path)[0]) {
			suggested = 2
		}
		if command.Suggested != suggested {
			t.Errorf("/%s suggests rank %d, want %d", command.Path, command.Suggested, suggested)
		}
	}
	for _, menu := range []string{"Report message", "Warn author", "Member history"} {
		if _, ok := options[menu]; !ok {
			t.Errorf("the context menu %q is not registered", menu)
		}
		delete(options, menu)
	}
	for module := range want {
		slices.Sort(want[module])
		slices.Sort(got[module])
	}
	if diff := cmp.Diff(want, got); diff != "" || len(options) > 0 {
		t.Errorf("%s\nunknown to the gate: %q", diff, slices.Collect(maps.Keys(options)))
	}

	for _, command := range w.Discord.Commands(0) {
		const botDM = 1
		if hidden := command.DefaultMemberPermissions != nil; hidden != (command.Name == "owner") {
			t.Errorf("/%s has default member permissions: %t", command.Name, hidden)
		}
		if inDMs := slices.Contains(command.Contexts, botDM); inDMs != slices.Contains([]string{"ping", "help", "whoami", "owner"}, command.Name) {
			t.Errorf("/%s is offered in DMs: %t", command.Name, inDMs)
		}
	}
}
