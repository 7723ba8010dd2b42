package dashboard

import (
	"errors"
	"strings"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app/transfer"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

type importState struct {
	upload permissions.ID // of the file that Confirm imports
}

func (*importState) command() permissions.Pattern { return analysis.ConfigImport }
func (s *importState) fields() []field            { return []field{numberField('n', &s.upload)} }

var _ screen = (*importScreen)(nil)

type importScreen struct {
	*request
	importState
}

func importing() subcommand[*importScreen] {
	return subcommand[*importScreen]{
		description: "Replace all rules with those in a file",
		options:     []ui.Option{ui.Required(ui.Opt(discordgo.ApplicationCommandOptionAttachment, "file", "A file from /config export"))},
		open:        func(r *request) *importScreen { return &importScreen{request: r} },
		typed:       (*importScreen).typed,
		controls:    map[string]func(*importScreen) error{"confirm": (*importScreen).confirm},
	}
}

func (s *importScreen) typed() error {
	data, _ := s.Interaction().Data.(discordgo.ApplicationCommandInteractionData)
	if data.Resolved == nil || data.Resolved.Attachments[s.String("file")] == nil {
		return bot.Errorf("Attach a file from `/config export`.")
	}
	file := data.Resolved.Attachments[s.String("file")]
	s.upload = s.ID("file")
	return s.showImport(s.files.Upload(s, s.Actor, transfer.Attachment{ID: s.upload, URL: file.URL, Size: file.Size}))
}

func (s *importScreen) confirm() error {
	return s.showImport(s.files.ConfirmUpload(s, s.Actor, s.upload, s.confirmation))
}

func (s *importScreen) showImport(result transfer.Import, err error) error {
	list := func(lines []string, length int) string {
		return phrase.Lines(phrase.Bullets(phrase.Each(lines, phrase.Escape)), length)
	}
	if _, unreadable := errors.AsType[transfer.FileError](err); unreadable {
		return bot.Errorf("Nothing was imported.\n%s", list(strings.Split(err.Error(), "\n"), 3000))
	}
	if err != nil {
		return err
	}
	p := prompt{title: "Import these rules?", confirm: control(s, "confirm"), cancel: home()}
	p.intro = []string{"The file replaces all of this server's rules. Suspensions, cases and the audit log stay."}
	if len(result.Notes) > 0 {
		p.intro = append(p.intro, list(result.Notes, 450))
	}
	p.intro = append(p.intro, "")
	s.importState = importState{}
	return s.showResult(result.Result, p)
}

func (s *importScreen) draw() (ui.Panel, error) {
	panel := ui.Panel{Title: "What next", Lines: []string{"Next, **Doctor** can check that the server's rules make sense."}}
	s.finish(&panel, ui.Page{}, home(), ui.Button("Doctor", link(&doctorState{})))
	return panel, nil
}
