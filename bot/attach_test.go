package bot_test

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands"
	"github.com/rankgate/rankgate/config"
	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/internal/wiring"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// host is a bot of discordgo's own, whose handler repeats what it was called for.
type host struct {
	*bottest.World
	gate  *bot.Bot
	ctx   context.Context
	end   context.CancelFunc
	calls atomic.Int64
}

func newHost(t *testing.T, w *bottest.World) *host {
	t.Helper()
	h := &host{World: w}
	h.ctx, h.end = context.WithCancel(clockwork.AddToContext(context.Background(), w.Clock))
	cfg := config.Default() // the token and the way to Discord are the session's
	cfg.Database = w.Config.Database
	var err error
	h.gate, err = bot.New(h.ctx, cfg, w.Logger())
	h.must(err)
	h.must(commands.AddConfig(h.gate))
	w.Parts = wiring.Of(h.gate)
	t.Cleanup(func() {
		h.end()
		h.must(h.gate.Close())
	})
	return h
}

func (h *host) must(err error) {
	h.T.Helper()
	if err != nil {
		h.T.Fatal(err)
	}
}

func (h *host) session() *discordgo.Session {
	h.T.Helper()
	s, err := discordgo.New("Bot " + h.Discord.Token())
	h.must(err)
	s.Client, s.ShouldReconnectOnError = h.Discord.Client(), false
	return s
}

func (h *host) existing() bot.Existing {
	sub := func(name string) *discordgo.ApplicationCommandOption {
		return &discordgo.ApplicationCommandOption{Type: discordgo.ApplicationCommandOptionSubCommand, Name: name, Description: name}
	}
	return bot.Existing{
		Module: "music", Handler: h.answer,
		Commands: []*discordgo.ApplicationCommand{
			{Name: "play", Description: "Play", NameLocalizations: &map[discordgo.Locale]string{discordgo.German: "spielen"}},
			{Name: "music", Description: "Music", Options: []*discordgo.ApplicationCommandOption{sub("play"), sub("stop")}, DefaultMemberPermissions: new(int64(1024))},
			{Name: "help", Description: "Help"},
			{Name: "Play", Type: discordgo.MessageApplicationCommand},
			{Name: "Who's Listening", Type: discordgo.UserApplicationCommand},
		},
		Controls: map[string]string{"player:": "music stop"}, OpenControls: []string{"player:like"}, InDMs: []string{"help"},
	}
}

func (h *host) answer(s *discordgo.Session, i *discordgo.InteractionCreate) {
	h.calls.Add(1)
	var buttons []discordgo.MessageComponent
	for _, id := range []string{"player:stop", "player:like", "forgotten"} {
		buttons = append(buttons, discordgo.Button{Label: id, CustomID: id})
	}
	err := s.InteractionRespond(i.Interaction, &discordgo.InteractionResponse{
		Type: discordgo.InteractionResponseChannelMessageWithSource,
		Data: &discordgo.InteractionResponseData{
			Content: fmt.Sprint("the host answers on shard ", s.ShardID), Components: []discordgo.MessageComponent{discordgo.ActionsRow{Components: buttons}},
		},
	})
	if err != nil {
		h.T.Error(err)
	}
}

// open attaches a session, and opens it.
func (h *host) open(s *discordgo.Session, existing ...bot.Existing) {
	h.T.Helper()
	h.must(h.gate.Attach(h.ctx, s, existing...))
	h.must(s.Open())
	h.T.Cleanup(func() { h.must(s.Close()) })
}

func attached(t *testing.T) *host {
	t.Helper()
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	h.open(h.session(), h.existing())
	return h
}

func TestAnExistingBotsHandlerIsCalledOnlyPastTheGate(t *testing.T) {
	h := attached(t)
	owner, ann := h.Owner(), h.Join("ann")
	ann.Run("play", nil).Denied(permissions.CodeUnconfigured)
	ann.OnUser("Who's Listening", owner.ID).Denied(permissions.CodeUnconfigured).Says("Who's Listening (user menu)")
	ann.InDM().Run("play", nil).Denied(permissions.CodeGuildOnly)
	if h.calls.Load() != 0 {
		t.Fatal("the handler was called for a refusal")
	}
	ann.InDM().Run("help", nil).Says("the host answers")

	for _, command := range []string{"/play", "who's listening"} {
		owner.Run("config commands", bottest.Args{"command": command, "rank": 0, "channel": h.General}).Says("Saved")
	}
	player := ann.In(h.Discord.AddThread(h.General, standin.Channel{Name: "aside", Archived: true})).Run("play", nil).Says("the host answers")
	if player.Ephemeral() || player.Requests != 1 {
		t.Errorf("the answer is ephemeral: %t, and took %d requests", player.Ephemeral(), player.Requests)
	}
	ann.OnUser("Who's Listening", owner.ID).Says("the host answers")
	ann.Run("music play", nil).Denied(permissions.CodeUnconfigured)
	ann.OnMessage("Play", h.Discord.Post(h.General, standin.Post{Author: owner.ID, Content: "a song"})).Denied(permissions.CodeUnconfigured)

	player = ann.Run("play", nil)
	player.Click("player:stop").Denied(permissions.CodeUnconfigured).Says("/music stop")
	player.Click("player:like").Says("the host answers")
	player.As(owner).Click("player:stop").Says("the host answers")
	player.As(owner).Click("forgotten").Denied(permissions.CodeUnconfigured).Says("which command that control belongs to")
}

func TestAnExistingBotsDefinitionsPassUntouched(t *testing.T) {
	h := attached(t)
	var registered string
	for _, request := range h.Discord.Requests() {
		if request.Method == http.MethodPut {
			registered += string(request.Body)
		}
	}
	for _, definition := range h.existing().Commands {
		want, err := json.Marshal(definition)
		h.must(err)
		if strings.Count(registered, string(want)) != 1 {
			t.Errorf("%s is not once in %s", want, registered)
		}
	}
}

func TestAnAttachedSessionsEventsKeepTheirOrderThroughReconnects(t *testing.T) {
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	s, blocked := h.session(), make(chan struct{})
	defer close(blocked)
	s.ShouldReconnectOnError = true
	s.AddHandler(func(*discordgo.Session, *discordgo.GuildRoleUpdate) { <-blocked }) // the host's handlers hold up nothing
	h.open(s, h.existing())
	role := h.Role("Regulars", 0)

	burst := func(round int) {
		t.Helper()
		for i := range 200 {
			h.Discord.RenameRole(h.Guild, role, fmt.Sprint(round, "/", i))
		}
		h.Owner().Run("config roles", bottest.Args{"role": role}).Says(fmt.Sprint(round, "/199 has no rank"))
	}
	burst(0)
	h.Discord.RequestReconnect()
	h.Eventually("the session resumes", func() bool { return h.Discord.Resumes() == 1 })
	burst(1)
	h.Discord.InvalidateSessions()
	h.Eventually("there is a new session", func() bool { return h.Parts.Connection.Shards()[0].Identifies == 2 })
	burst(2)
}

func TestEachShardIsAttachedAndNoneMarksAnothersServerAsLeft(t *testing.T) {
	t.Parallel()
	w := bottest.New(t, bottest.Options{Discord: standin.Options{MaxConcurrency: 16}})
	other := w.Discord.AddGuild(standin.Guild{Name: "Other"})
	channel := w.Discord.AddChannel(other.ID, standin.Channel{Name: "general"})
	w.Restart() // both servers are on record
	w.Eventually("both are served", func() bool { return serversWhere(w, "served_by <> 0") == 2 })
	w.Stop()

	h := newHost(t, w)
	shard := func(guild permissions.ID) *discordgo.Session {
		s := h.session()
		s.Identify.Shard = &[2]int{guild.Shard(2), 2} // and not ShardID, so only Discord's word tells
		return s
	}
	h.open(shard(w.Guild), h.existing())
	h.Owner().Run("play", nil).Says("the host answers")
	h.open(shard(other.ID))
	h.Reply(h.Discord.As(other.Owner, channel).Run(t.Context(), "play", nil)).Says("the host answers")
	h.Settle()
	if shards := h.Parts.Connection.Shards(); len(shards) != 2 || serversWhere(w, "removed_at <> 0") != 0 {
		t.Errorf("the shards are %+v, and %d servers count as left", shards, serversWhere(w, "removed_at <> 0"))
	}

	fewer := h.existing()
	fewer.Commands = fewer.Commands[1:]
	wantError(t, h.gate.Attach(h.ctx, h.session(), fewer), "differ from the first session's")
}

func serversWhere(w *bottest.World, condition string) (n int64) {
	if err := w.Parts.DB.Read(context.Background()).Model(&models.Guild{}).Where(condition).Count(&n).Error; err != nil {
		w.T.Fatal(err)
	}
	return n
}

func wantError(t *testing.T, err error, part string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), part) {
		t.Errorf("got %v, want an error with %q", err, part)
	}
}

func TestAttachSaysWhatIsWrong(t *testing.T) {
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	for part, spoil := range map[string]func(*discordgo.Session, *bot.Existing){
		"lacks the Guilds intent": func(s *discordgo.Session, _ *bot.Existing) { s.Identify.Intents = discordgo.IntentGuildMessages },
		"no Handler":              func(_ *discordgo.Session, e *bot.Existing) { e.Handler = nil },
		"needs a Module":          func(_ *discordgo.Session, e *bot.Existing) { e.Module = "" },
		"lowercase":               func(_ *discordgo.Session, e *bot.Existing) { e.Module = "Music" },
		"rankgate's own commands": func(_ *discordgo.Session, e *bot.Existing) { e.Commands[0].Name = "config" },
		"none of its commands":    func(_ *discordgo.Session, e *bot.Existing) { e.Controls["x"] = "music" },
		"has no Name":             func(_ *discordgo.Session, e *bot.Existing) { e.Commands[0].Name = "" },
		"there twice":             func(_ *discordgo.Session, e *bot.Existing) { e.Commands = append(e.Commands, e.Commands[0]) },
		"write music.play-message or music.play-user": func(_ *discordgo.Session, e *bot.Existing) {
			e.Commands[4].Name, e.Controls["x"] = "Play", "Play"
		},
		"not among its Commands": func(_ *discordgo.Session, e *bot.Existing) { e.InDMs = []string{"hlep"} },
	} {
		s, existing := h.session(), h.existing()
		spoil(s, &existing)
		wantError(t, h.gate.Attach(h.ctx, s, existing), part)
	}

	opens := bot.Existing{Module: "other", Handler: h.answer, OpenControls: []string{"player:"}}
	wantError(t, h.gate.Attach(h.ctx, h.session(), opens, h.existing()), "both gated and open")

	s := h.session()
	h.open(s, h.existing())
	h.Owner().Run("play", nil).Says("the host answers")
	wantError(t, h.gate.Attach(h.ctx, s), "call Attach before Open")
	wantError(t, h.gate.Run(h.ctx), "has run already")
	wantError(t, h.gate.Add(bot.Module{}), "before Run or Attach")
}

func TestTheEndOfTheContextLeavesTheSessionToItsHost(t *testing.T) {
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	s, heard := h.session(), make(chan struct{}, 1)
	s.AddHandler(func(*discordgo.Session, *discordgo.InteractionCreate) { heard <- struct{}{} })
	h.open(s, h.existing())
	h.end()
	h.Eventually("the session is detached", func() bool { return len(h.Parts.Connection.Shards()) == 0 })

	_, err := h.Owner().Actor.Start(t.Context(), "play", nil)
	h.must(err)
	<-heard
	h.must(h.gate.Close())
	if h.calls.Load() != 0 {
		t.Error("the handler was called without the gate")
	}
}

func TestAReplayedCommandThatDiscordGaveUpOnDoesNotReachTheHost(t *testing.T) {
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	s := h.session()
	h.open(s, h.existing())
	h.Owner().Run("play", nil)

	release := h.Discord.HoldEvents()
	_, err := h.Owner().Actor.Start(t.Context(), "play", nil)
	h.must(err)
	h.must(s.CloseWithCode(4000))
	h.Eventually("the gate knows of it", func() bool { return !h.Parts.Connection.Shards()[0].Ready })
	h.Clock.Advance(time.Minute)
	release()
	h.must(s.Open())
	dropped := fmt.Sprintf(`arrived late" guild=%s user=%s`, h.Guild, h.Owner().ID)
	h.Eventually("it is dropped", func() bool { return strings.Contains(h.Log(), dropped) })

	h.Owner().Run("play", nil).Says("the host answers")
	if calls := h.calls.Load(); calls != 2 {
		t.Errorf("the handler was called %d times, want 2", calls)
	}
}

func TestAHostsNewCommandsRenameNoneOfItsOldOnes(t *testing.T) {
	t.Parallel()
	names := func(choose func(all []*discordgo.ApplicationCommand) []*discordgo.ApplicationCommand) (names []permissions.Pattern) {
		h := newHost(t, bottest.New(t, bottest.Options{}))
		existing := h.existing()
		existing.Commands, existing.InDMs = choose(existing.Commands), nil
		h.open(h.session(), existing)
		for _, command := range h.Parts.Catalog.Commands("music") {
			names = append(names, command.Name)
		}
		return names
	}
	old := names(func(all []*discordgo.ApplicationCommand) []*discordgo.ApplicationCommand {
		return []*discordgo.ApplicationCommand{all[1], all[3]}
	})
	grown := names(func(all []*discordgo.ApplicationCommand) []*discordgo.ApplicationCommand {
		for _, name := range []string{"Play", "Vote 👍", "Vote 👎"} {
			all = append(all, &discordgo.ApplicationCommand{Name: name, Type: discordgo.UserApplicationCommand})
		}
		return all
	})
	if want := []permissions.Pattern{"music.music.play", "music.music.stop", "music.play-message"}; !slices.Equal(old, want) {
		t.Errorf("the names are %q, want %q", old, want)
	}
	if slices.ContainsFunc(old, func(name permissions.Pattern) bool { return !slices.Contains(grown, name) }) {
		t.Errorf("%q became %q", old, grown)
	}
}

func TestACommandForSeveralServersNeedsTheBotInNoneButItsOwn(t *testing.T) {
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	h.open(h.session(), bot.Existing{Module: "music", Handler: h.answer, Commands: []*discordgo.ApplicationCommand{
		{Name: "play", Description: "Play", GuildID: "123456789012345678"}, {Name: "play", Description: "Play", GuildID: h.Guild.String()},
	}})
	h.Owner().Run("play", nil).Says("the host answers")
}

func TestAnAttachThatDiscordFailedCanBeTriedWithOtherCommands(t *testing.T) {
	t.Parallel()
	h := newHost(t, bottest.New(t, bottest.Options{}))
	s := h.session()
	s.Token = "Bot wrong"
	wantError(t, h.gate.Attach(h.ctx, s, bot.Existing{Module: "old", Handler: h.answer}), "token")
	h.open(h.session(), h.existing())
	h.Owner().Run("play", nil).Says("the host answers")
}
