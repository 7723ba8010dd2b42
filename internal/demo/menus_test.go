package demo

import (
	"bytes"
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

// asBot sends the stand-in a request with the bot's token.
func (r running) asBot(method, path string, body any) {
	r.t.Helper()
	discord := r.world.Load().discord
	data, err := json.Marshal(body)
	must(r.t, err)
	request, err := http.NewRequestWithContext(r.t.Context(), method, strings.TrimSuffix(discord.URL(), "/")+"/api/v10"+path, bytes.NewReader(data))
	must(r.t, err)
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Authorization", "Bot "+discord.Token())
	request.Header.Set("User-Agent", "DiscordBot (rankgate, test)")
	if status, _, answer := r.send(request); status != http.StatusOK {
		r.t.Fatalf("%s %s: %d %s", method, path, status, answer)
	}
}

// registerMenus adds two menu commands. The bot has no handler for them, and says so.
func (r running) registerMenus() {
	r.t.Helper()
	w := r.world.Load()
	r.asBot(http.MethodPut, fmt.Sprintf("/applications/%s/guilds/%s/commands", w.discord.Bot(), w.guild), []map[string]any{
		{"type": userCommand, "name": "Greet member"},
		{"type": messageCommand, "name": "Quote message"},
	})
}

func TestMenuCommandsRunOnlyFromTheirMenu(t *testing.T) {
	r := start(t)
	r.registerMenus()
	member := r.viewer("member", "general")
	greet, quote := menuCommand{"Greet member", onUser}, menuCommand{"Quote message", onMessage}
	v := r.view(member)
	if !slices.Contains(v.Menus, greet) || !slices.Contains(v.Menus, quote) {
		t.Errorf("the menus hold %v", v.Menus)
	}
	if slices.ContainsFunc(v.Commands, func(c command) bool { return c.Path == greet.Name || c.Path == quote.Name }) {
		t.Error("a menu command is listed as a slash command")
	}
	hidden := r.view(r.viewer("owner", "staff")).Messages[0].ID
	ephemeral := r.run(member, "whoami", nil).ID
	for want, pick := range map[string]menuPick{
		"no command":       {member, menuCommand{greet.Name, onMessage}, v.Messages[0].ID},
		"not yours to see": {member, quote, hidden},
		"cannot see":       {r.viewer("member", "staff"), quote, hidden},
		"has no menu":      {member, quote, ephemeral},
	} {
		if got := r.try("menu", pick).Problem; !strings.Contains(got, want) {
			t.Errorf("%+v gives %q, without %q", pick, got, want)
		}
	}
}

func TestPageOffersMenusOnMembersAndMessages(t *testing.T) {
	r := start(t)
	r.registerMenus()
	p := r.open()
	pick := func(name, target string) {
		t.Helper()
		p.sees("[role=menu] .option", name+target)
		p.shoot("menu-" + name)
		p.answered(func() { p.click("[role=menu] .option", name) })
		p.sees(latest+" .cause", "moderator used "+name)
		p.sees(latest, "no longer has that command")
	}
	p.rightClick(".message .markdown", "FREE COINS")
	pick("Quote message", "this message")
	p.rightClick(".message .author", "troublemaker")
	pick("Greet member", "@troublemaker")
	p.rightClick(".audience li", "spammer")
	pick("Greet member", "@spammer")
	p.click(".message .apps", "")
	pick("Quote message", "this message")
}

func TestPageRunsTheBotsOwnMenus(t *testing.T) {
	p := start(t).open()
	submitOnSpam := func(menu, question, reason string) {
		t.Helper()
		p.rightClick(".message .markdown", "FREE COINS, ask me how")
		p.click("[role=menu] .option", menu)
		p.sees("dialog h2", menu)
		p.sees("dialog .caption", question)
		p.click("dialog textarea", "")
		p.keys(reason)
		p.answered(func() { p.click("dialog .button", "Submit") })
	}
	p.be("owner")
	p.enter("/config overview")
	p.press("Quick setup")
	p.press("Confirm")
	p.enter("/config settings log_channel:#mod-log")

	p.be("member")
	submitOnSpam("Report message", "What is wrong with it?", "a scam")
	p.sees(latest+".ephemeral", "The staff were notified")

	p.be("moderator")
	submitOnSpam("Warn author", "Why; they see this too", "no adverts")
	p.sees(latest, "(spammer) was warned")
	p.sees(latest, "no adverts")
	p.sees(latest, "FREE COINS, ask me how")

	p.rightClick(".message .author", "spammer")
	p.answered(func() { p.click("[role=menu] .option", "Member history") })
	p.sees(latest, "1 warning, 1 report")
	p.choose("Open a case", "#1")
	p.sees(latest, "a scam")
	p.sees(latest, "FREE COINS, ask me how")
}

func TestPageClicksAButtonInTheLogChannel(t *testing.T) {
	r := start(t)
	log := r.viewer("owner", "mod-log")
	button, _ := standin.Message{Components: r.run(r.viewer("owner", "general"), "config overview", nil).Components}.Control("Ranks")
	r.asBot(http.MethodPost, fmt.Sprintf("/channels/%s/messages", log.Channel), map[string]any{
		"content":    "A post with a button",
		"components": []standin.Component{{Type: standin.ActionRow, Components: []standin.Component{button}}},
	})
	p := r.open()
	p.click("#sidebar .place", "#mod-log")
	p.sees(latest, "A post with a button")
	p.press("Ranks")
	p.sees(latest+".ephemeral", "denied: ")
	p.be("owner")
	p.press("Ranks")
	p.sees(latest, "Junior Moderator")
}
