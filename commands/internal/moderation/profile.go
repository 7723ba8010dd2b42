package moderation

import (
	"cmp"
	"unicode/utf8"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
)

const maxName = 80

func (m moderation) profile(scene *ui.Scene) (err error) {
	name := scene.String("name")
	switch {
	case utf8.RuneCountInString(name) > maxName:
		return bot.Errorf("A name can have at most %d characters.", maxName)
	case name == "":
		name, err = m.desk.Profile(scene, scene.Guild(), scene.Caller.ID)
	default:
		err = m.DB.WriteGuild(scene, scene.Guild(), func(tx *gorm.DB) error {
			profile := models.ModProfile{GuildID: scene.Guild(), UserID: scene.Caller.ID, Name: name}
			return tx.Clauses(clause.OnConflict{UpdateAll: true}).Create(&profile).Error
		})
	}
	if err != nil {
		return err
	}
	return showProfile(scene, name)
}

func (m moderation) clearProfile(scene *ui.Scene) error {
	err := m.DB.Write(scene, func(tx *gorm.DB) error {
		return tx.Delete(&models.ModProfile{GuildID: scene.Guild(), UserID: scene.Caller.ID}).Error
	})
	if err != nil {
		return err
	}
	return showProfile(scene, "")
}

func showProfile(scene *ui.Scene, name string) error {
	panel := ui.Panel{Title: "Your moderator profile"}
	panel.Say("Your DMs to members are signed **"+phrase.Escape(cmp.Or(name, sanction.Unsigned))+"**.",
		"Members never see your account. Cases and the audit log do.")
	if name == "" {
		panel.Say("To sign with a name, run `/modprofile name:`.")
	} else {
		panel.Add(ui.Row{ui.Danger("Clear", bot.CustomID(scene.Request().Command.Name, "clear"))})
	}
	return panel.Show(scene.Context)
}
