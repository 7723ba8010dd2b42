package dashboard

import (
	"cmp"
	"fmt"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/remote"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/permissions"
)

const keysPerPage = 10

type keysState struct{ page int }

func (*keysState) command() permissions.Pattern { return analysis.ConfigAPI }
func (s *keysState) fields() []field            { return []field{pageField(&s.page)} }

var _ screen = (*keysScreen)(nil)

type keysScreen struct {
	*request
	keysState
}

func keys() subcommand[*keysScreen] {
	return subcommand[*keysScreen]{
		description: "List, make and revoke keys for the HTTP API",
		options: []ui.Option{
			ui.Text("name", "Make a key with this name", remote.MaxKeyName),
			ui.OneOf("access", "Whether it may also change rules; read unless you say", remote.ReadKey, remote.WriteKey),
		},
		open:     func(r *request) *keysScreen { return &keysScreen{request: r} },
		typed:    (*keysScreen).typed,
		controls: map[string]func(*keysScreen) error{"revoke": (*keysScreen).revoke},
	}
}

func (s *keysScreen) typed() error {
	if !s.Has("name") && !s.Has("access") {
		return s.show()
	}
	secret, err := s.remote.MakeKey(s, s.Actor, s.String("name"), cmp.Or(remote.Kind(s.String("access")), remote.ReadKey))
	if err != nil {
		return err
	}
	s.notice = &wording.Embed{Title: "Your new key", Colour: wording.Good}
	s.notice.Say("`"+secret+"`", "", "Copy it now: it is not shown again. Whoever has it acts as you, so keep it like a password.")
	return s.show()
}

func (s *keysScreen) revoke() error {
	key, err := s.remote.RevokeKey(s, s.Actor, s.value())
	if err != nil {
		return err
	}
	s.notice = &wording.Embed{Title: "Revoked", Colour: wording.Good, Lines: []string{"The key **" + phrase.Escape(key.Name) + "** works no more."}}
	return s.show()
}

func (s *keysScreen) draw() (ui.Panel, error) {
	all, err := s.remote.Keys(s, s.Actor)
	if err != nil {
		return ui.Panel{}, err
	}
	panel := ui.Panel{Title: "API keys"}
	panel.Say("A key lets a program act as its maker, with the rank that they have at that moment. Make one with `/config api name:` and a name.")
	if !s.remote.Serving() {
		panel.Say("⚠️ The HTTP API is off. The bot's owner can turn it on with the setting `web.listen`.")
	} else if url := s.remote.URL(); url != "" {
		panel.Say(fmt.Sprintf("This server's routes are under `%s/api/v1/guilds/%s`.", url, s.Guild()))
	}
	panel.Say("")
	if len(all) == 0 {
		panel.Say("There are no keys.")
	}
	page, shown, lines := ui.Paginate(all, s.page, keysPerPage, func(key remote.Key) string {
		return fmt.Sprintf("- **%s** · %s · by %s on %s", phrase.Escape(key.Name), key.Access, phrase.User(key.Maker), phrase.Time(key.MadeAt))
	})
	panel.Say(lines...)
	var choices []ui.Choice
	for _, key := range shown {
		choices = append(choices, ui.Choice{Label: phrase.Name(key.Name, remote.MaxKeyName), Description: string(key.Access), Value: key.ID})
	}
	panel.Add(ui.Menu("Revoke a key, for good", control(s, "revoke"), choices))
	s.finish(&panel, page, home())
	return panel, nil
}
