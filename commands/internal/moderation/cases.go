package moderation

import (
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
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
	entry, err := m.desk.Recount(scene, c)
	if err != nil {
		return err
	}
	return entry(scene.Names).Show(scene.Context)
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
		if err := editable(scene, c); err != nil {
			return err
		}
		former = c.Reason
		return tx.Model(&c).Updates(models.Case{Reason: reason, EditedBy: scene.Caller.ID, EditedAt: models.At(scene.Now)}).Error
	})
	if err != nil {
		return err
	}
	entry, err := m.desk.Recount(scene, c)
	if err != nil {
		m.Log.Warn("an edited case is shown without what followed it", "guild", c.GuildID, "case", c.Number, "error", err)
	}
	edited := func(names wording.Names) ui.Panel {
		panel := entry(names)
		panel.Title += " (edited)"
		if former != "" {
			panel.Say("**Before:** " + phrase.Quote(former, formerLength))
		}
		return panel
	}
	m.desk.Log(scene, edited)
	return edited(scene.Names).Show(scene.Context)
}

// editable refuses a case that is not the caller's to reword.
func editable(scene *ui.Scene, c models.Case) error {
	switch {
	case c.ModeratorID == scene.Caller.ID:
		return nil
	case c.Kind == models.CaseReport:
		return &permissions.Refusal{Code: permissions.CodeAuthority, Reason: "A report is in the words of whoever made it, so nobody else can edit it."}
	case scene.Caller.Standing != permissions.Ordinary, c.ModeratorRank < sanction.Standing(scene):
		return nil
	}
	return &permissions.Refusal{Code: permissions.CodeAuthority, Reason: "You can edit only your own cases, and those opened at a rank below yours."}
}
