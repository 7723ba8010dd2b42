package moderation

import (
	"slices"
	"strconv"

	"github.com/bwmarrin/discordgo"
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/sanction"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const pageSize = 10

func kinds() []models.CaseKind {
	return []models.CaseKind{
		models.CaseBan, models.CaseUnban, models.CaseKick, models.CaseTimeout, models.CaseUntimeout,
		models.CaseWarn, models.CaseSuspend, models.CaseUnsuspend, models.CaseReport,
	}
}

func kindOption() ui.Option {
	option := ui.Opt(discordgo.ApplicationCommandOptionString, "type", "Only cases of this type")
	for _, kind := range kinds() {
		option.Choices = append(option.Choices, &discordgo.ApplicationCommandOptionChoice{Name: string(kind), Value: string(kind)})
	}
	return option
}

// filter narrows a search. Its zero fields do not.
type filter struct {
	user, moderator permissions.ID
	kind            models.CaseKind
}

func (m moderation) search(scene *ui.Scene) error {
	return m.list(scene, filter{scene.ID("user"), scene.ID("moderator"), models.CaseKind(scene.String("type"))}, 0)
}

// searchPage takes a page and a filter.
func (m moderation) searchPage(scene *ui.Scene) error {
	var f filter
	if args := scene.Args(); len(args) == 4 {
		f = filter{snowflake.From(args[1]), snowflake.From(args[2]), models.CaseKind(args[3])}
	}
	return m.list(scene, f, ui.IntArg(scene.Context, 0))
}

func (m moderation) list(scene *ui.Scene, f filter, index int) error {
	if f.kind != "" && !slices.Contains(kinds(), f.kind) {
		return bot.Errorf("There is no such type of case. Pick one from the list.")
	}
	matching := visible(m.DB.Read(scene), scene).
		Where(&models.Case{UserID: f.user, ModeratorID: f.moderator, Kind: f.kind}).Session(&gorm.Session{})
	var total int64
	if err := matching.Count(&total).Error; err != nil {
		return err
	}
	if total == 0 {
		return ui.Panel{Title: "Cases", Lines: []string{"No cases found."}}.Show(scene.Context)
	}
	page := ui.PageOf(index, int(total), pageSize)
	var cases []models.Case
	if err := matching.Order("number DESC").Offset(page.Index * pageSize).Limit(pageSize).Find(&cases).Error; err != nil {
		return err
	}
	panel := ui.Panel{Title: phrase.Count(int(total), "case"), Footer: page.Footer()}
	panel.Say(phrase.Each(cases, func(c models.Case) string { return sanction.Summary(scene.Names, c) })...)
	panel.Add(page.Buttons(func(index int) string {
		return bot.CustomID(scene.Request().Command.Name, "page", strconv.Itoa(index), f.user.String(), f.moderator.String(), string(f.kind))
	}))
	return panel.Show(scene.Context)
}
