package standin_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// register overwrites the global commands with testCommands and more.
func (f *fixture) register(more ...*discordgo.ApplicationCommand) error {
	return errOf(f.bot.ApplicationCommandBulkOverwrite(f.Bot().String(), "", slices.Concat(testCommands, more)))
}

func menuCommands(kind discordgo.ApplicationCommandType, n int) (list []*discordgo.ApplicationCommand) {
	for i := range n {
		list = append(list, &discordgo.ApplicationCommand{Type: kind, Name: fmt.Sprint("Look Up ", i)})
	}
	return list
}

func TestMenuCommandLimits(t *testing.T) {
	f := setUp(t, standin.Options{})
	full := slices.Concat(menuCommands(2, 15), menuCommands(3, 15))
	for i := range 100 - len(testCommands) {
		full = append(full, &discordgo.ApplicationCommand{Name: fmt.Sprint("slash", i), Description: "d"})
	}
	ok(t, f.register(full...))
	f.refused(f.register(menuCommands(2, 16)...), 50035)
	f.refused(f.register(menuCommands(3, 16)...), 50035)
	f.refused(f.register(&discordgo.ApplicationCommand{Type: 2, Name: "Look Up", Description: "d"}), 50035)
}

func TestMenuCommandsCarryTheirTarget(t *testing.T) {
	f := setUp(t, standin.Options{})
	f.connect(func(i *discordgo.Interaction) {
		data := i.ApplicationCommandData()
		if m := data.Resolved.Messages[data.TargetID]; m != nil {
			_ = f.respond(i, 4, text(m.Content))
		} else {
			_ = f.respond(i, 4, text(fmt.Sprint(data.Resolved.Users[data.TargetID].Username, " ", len(data.Resolved.Members))))
		}
	})
	ok(t, f.register(slices.Concat(menuCommands(2, 1), menuCommands(3, 2))...))
	ctx, owner := t.Context(), f.As(f.guild.Owner, f.channel)
	message := f.Post(f.channel, standin.Post{Author: f.member, Content: "readable without the intent"})

	equal(t, must(owner.RunOnUser(ctx, "Look Up 0", f.member)).Text(), "member 1")
	equal(t, must(owner.RunOnUser(ctx, "Look Up 0", f.AddUser("stranger"))).Text(), "stranger 0")
	equal(t, must(owner.RunOnMessage(ctx, "Look Up 1", message)).Text(), "readable without the intent")
	for name, err := range map[string]error{
		"a message command on a user":  errOf(owner.RunOnUser(ctx, "Look Up 1", f.member)),
		"an unknown user":              errOf(owner.RunOnUser(ctx, "Look Up 0", message)),
		"a message in another channel": errOf(f.InDM(f.member).RunOnMessage(ctx, "Look Up 1", message)),
	} {
		if err == nil {
			t.Errorf("%s was sent", name)
		}
	}
}
