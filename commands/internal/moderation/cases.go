package moderation

import (
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

// formerLength leaves room in a panel for an edit's new reason beside the old.
const formerLength = 400

// visible narrows a query to the cases that the caller may see: their server's,
// but for reports about themselves.
func visible(db *gorm.DB, scene *ui.Scene) *gorm.DB {
	return db.Model(&models.Case{}).Where("guild_id = ? AND NOT (kind = ? AND user_id = ?)", scene.Guild(), models.CaseReport, scene.Caller.ID)
}

// chosen returns the case that the option "number" names.
func chosen(db *gorm.DB, scene *ui.Scene) (c models.Case, err error) {
	found := visible(db, scene).Where("number = ?", scene.Int("number")).Find(&c)
	if found.Error == nil && found.RowsAffected == 0 {
		return c, bot.Errorf("There is no case #%d to show. `/cases search` lists them.", scene.Int("number"))
	}
	return c, found.Error
}

func (m moderation) view(scene *ui.Scene) error {
	c, err := chosen(m.DB.Read(scene), scene)
	if err != nil {
		return err
	}
	return sanction.Describe(scene.Names, c).Show(scene.Context)
}

func (m moderation) edit(scene *ui.Scene) error {
	reason, err := sanction.Reason(scene, true)
	if err != nil {
		return err
	}
	var (
		c      models.Case
		former string
	)
	err = m.DB.WriteGuild(scene, scene.Guild(), func(tx *gorm.DB) (err error) {
		if c, err = chosen(tx, scene); err != nil {
			return err
		}
		if !mayEdit(scene, c) {
			return &permissions.Refusal{Code: permissions.CodeAuthority, Reason: "You can edit only your own cases, and those opened at a rank below yours."}
		}
		former = c.Reason
		return tx.Model(&c).Updates(models.Case{Reason: reason, EditedBy: scene.Caller.ID, EditedAt: models.At(scene.Now)}).Error
	})
	if err != nil {
		return err
	}
	edited := func(names phrase.Names) ui.Panel {
		panel := sanction.Describe(names, c)
		panel.Title += " (edited)"
		if former != "" {
			panel.Say("**Before:** " + phrase.Quote(former, formerLength))
		}
		return panel
	}
	_, _ = m.Post(scene, scene.Policy, edited(m.LogNames(scene.Server, scene.Policy)).Embed())
	return edited(scene.Names).Show(scene.Context)
}

func mayEdit(scene *ui.Scene, c models.Case) bool {
	return scene.Caller.Standing != permissions.Ordinary || c.ModeratorID == scene.Caller.ID || c.ModeratorRank < sanction.Standing(scene)
}
