package dashboard

import (
	"errors"
	"strings"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/text/textfile"
	"github.com/rankgate/rankgate/permissions"
)

func importing() screen {
	return screen{
		name: importScreen, description: "Replace all rules with those in a file", draw: (*visit).drawImport, typed: (*visit).upload,
		options:  []ui.Option{ui.Required(ui.Opt(discordgo.ApplicationCommandOptionAttachment, "file", "A file from /config export"))},
		controls: controls{"confirm": (*visit).confirmImport},
	}
}

func (v *visit) drawImport() (ui.Panel, error) {
	panel := ui.Panel{Title: "What next", Lines: []string{"Next, **Doctor** can check that the server's rules make sense."}}
	v.close(&panel, ui.Page{}, home(), ui.Button("Doctor", link(doctorScreen, state{})))
	return panel, nil
}

// upload previews a file, and stores it for Confirm: it does not fit in a custom ID.
func (v *visit) upload() error {
	// An editor who may not import learns that before anything is downloaded.
	if _, err := v.d.Policies.Preview(v, v.edit(func(d *permissions.Draft) error { return d.Replace(nil) })); isAuthority(err) {
		return err
	}
	data, err := v.download()
	if err != nil {
		return err
	}
	p, err := v.proposeFile(data)
	if err != nil {
		return err
	}
	text, err := textfile.Decode(data) // a text column takes only UTF-8
	if err != nil {
		return err
	}
	pending := storage.PendingImport{GuildID: v.Guild(), UserID: v.Caller.ID, ID: v.ID("file"), Content: string(text)}
	err = v.d.DB.WriteGuild(v, v.Guild(), func(tx *gorm.DB) error {
		return tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(&pending).Error
	})
	if err != nil {
		return err
	}
	v.at.number = int64(pending.ID)
	return v.propose(p)
}

func isAuthority(err error) bool {
	refusal, ok := errors.AsType[*permissions.Refusal](err)
	return ok && refusal.Code == permissions.CodeAuthority
}

func (v *visit) download() ([]byte, error) {
	data, _ := v.Interaction().Data.(discordgo.ApplicationCommandInteractionData)
	if data.Resolved == nil || data.Resolved.Attachments[v.String("file")] == nil {
		return nil, bot.Errorf("Attach a file from `/config export`.")
	}
	attachment := data.Resolved.Attachments[v.String("file")]
	content, err := []byte(nil), rest.ErrTooLarge
	if attachment.Size <= policyfile.MaxSize {
		content, err = v.d.REST.Download(v, attachment.URL, policyfile.MaxSize)
	}
	switch {
	case errors.Is(err, rest.ErrTooLarge):
		return nil, bot.Errorf("That file is over 2 MiB, the most that an import takes. Is it the right one?")
	case err != nil:
		v.d.Log.Warn("cannot download an attachment", "guild", v.Guild(), "error", err)
		return nil, bot.Errorf("The bot could not download that file from Discord. Please upload it again.")
	}
	return content, nil
}

func (v *visit) confirmImport() error {
	var pending storage.PendingImport
	found := v.d.DB.Read(v).Where("guild_id = ? AND user_id = ? AND id = ?", v.Guild(), v.Caller.ID, v.at.number).Find(&pending)
	if found.Error != nil {
		return found.Error
	}
	if found.RowsAffected == 0 {
		return bot.Errorf("That upload was used, or replaced by a later one. Run `/config import` again.")
	}
	p, err := v.proposeFile([]byte(pending.Content))
	if err != nil {
		return err
	}
	if err := v.propose(p); err != nil || v.saved == 0 {
		return err
	}
	return v.d.DB.Write(v, func(tx *gorm.DB) error { return tx.Where("id = ?", pending.ID).Delete(&pending).Error })
}

func (v *visit) proposeFile(data []byte) (proposal, error) {
	file, err := policyfile.Read(data, policyfile.Target{Policy: v.Policy, Server: v.visibleServer(), Catalog: v.d.Catalog, Now: v.Now})
	if err != nil {
		problems := phrase.Bullets(phrase.Each(strings.Split(err.Error(), "\n"), phrase.Escape))
		return proposal{}, bot.Errorf("Nothing was imported.\n%s", phrase.Lines(problems, 3000))
	}
	intro := []string{"The file replaces all of this server's rules. Suspensions, cases and the audit log stay."}
	if len(file.Notes) > 0 {
		intro = append(intro, phrase.Lines(phrase.Bullets(phrase.Each(file.Notes, phrase.Escape)), 450))
	}
	return proposal{
		edit:  v.edit(func(d *permissions.Draft) error { return d.Replace(file.Rules) }),
		title: "Import these rules?", intro: append(intro, ""), control: "confirm", cancel: home(),
	}, nil
}
