package moderation

import (
	"strconv"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

const pageSize = 10

func kindOption() ui.Option {
	option := ui.Opt(discordgo.ApplicationCommandOptionString, "type", "Only cases of this type")
	for _, kind := range moderation.Kinds() {
		option.Choices = append(option.Choices, &discordgo.ApplicationCommandOptionChoice{Name: string(kind), Value: string(kind)})
	}
	return option
}

func (m module) search(in *ui.Input) error {
	return m.list(in, moderation.Filter{User: in.ID("user"), Moderator: in.ID("moderator"), Kind: models.CaseKind(in.String("type"))}, 0)
}

// searchPage takes a page and a filter.
func (m module) searchPage(in *ui.Input) error {
	var f moderation.Filter
	if args := in.Args(); len(args) == 4 {
		f = moderation.Filter{User: snowflake.From(args[1]), Moderator: snowflake.From(args[2]), Kind: models.CaseKind(args[3])}
	}
	return m.list(in, f, ui.IntArg(in.Context, 0))
}

func (m module) list(in *ui.Input, f moderation.Filter, index int) error {
	found, err := m.cases.Search(in, in.Actor, f, index, pageSize)
	if err != nil {
		return err
	}
	if found.Total == 0 {
		return in.Show(wording.Embed{Title: "Cases", Lines: []string{"No cases found."}})
	}
	page := ui.PageOf(index, found.Total, pageSize)
	panel := ui.Panel{Title: phrase.Count(found.Total, "case"), Footer: page.Footer(), Lines: phrase.Each(found.Cases, in.Names.CaseSummary)}
	panel.Add(page.Buttons(func(index int) string {
		return bot.CustomID(in.Request().Command.Name, "page", strconv.Itoa(index), f.User.String(), f.Moderator.String(), string(f.Kind))
	}))
	return panel.Show(in.Context)
}
