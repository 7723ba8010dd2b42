package general

import (
	"fmt"

	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// suspension tells a member of their suspension, with its case's current reason.
func (g general) suspension(scene *ui.Scene, s permissions.Suspension) string {
	until := phrase.Until(s.Expires)
	if until == "" {
		until = " until a moderator lifts it"
	}
	text := fmt.Sprintf("**You are suspended**%s%s (case #%d).", scene.Names.In(s.Channel), until, s.Case)
	var reason string
	err := g.DB.Read(scene).Table("cases").Select("reason").Where("guild_id = ? AND number = ?", scene.Guild(), s.Case).Scan(&reason).Error
	if err != nil || reason == "" {
		return text // the rest is still worth saying
	}
	return text + " Reason: " + phrase.Escape(reason)
}
