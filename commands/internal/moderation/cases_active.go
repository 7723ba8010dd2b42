package moderation

import (
	"strconv"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/app/channels"
	"github.com/rankgate/rankgate/internal/app/moderation"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/wording"
	"github.com/rankgate/rankgate/models"
)

// active takes a page. The locks are on the first.
func (m module) active(in *ui.Input) error {
	index := ui.IntArg(in.Context, 0)
	found, err := m.cases.Active(in, in.Actor, index, pageSize)
	if err != nil {
		return err
	}
	page := ui.PageOf(index, found.Total, pageSize)
	panel := ui.Panel{Title: "Open and running", Footer: page.Footer()}
	var reports, sanctions, locks []string
	for _, c := range found.Cases {
		if c.Kind == models.CaseReport {
			reports = append(reports, in.Names.CaseSummary(c))
		} else {
			sanctions = append(sanctions, in.Names.ActiveCase(c))
		}
	}
	if page.Index == 0 {
		running, err := m.channels.RunningLocks(in, in.Actor, moderation.SearchCommand)
		if err != nil {
			return err
		}
		locks = phrase.Each(running, func(lock channels.RunningLock) string {
			return in.Names.ChannelOrThread(lock.Channel, lock.Thread) + " is locked" + wording.LockEnd(0, lock.Ends)
		})
	}
	section := func(title string, lines []string, length int) {
		if len(lines) > 0 {
			panel.Say("**"+title+"**", phrase.Lines(phrase.Bullets(lines), length), "")
		}
	}
	section("Locks", locks, inForceLength)
	section("Open reports", reports, wording.EmbedLength)
	section("Sanctions", sanctions, wording.EmbedLength)
	if len(panel.Lines) == 0 {
		panel.Say("No report is open, and no ban, timeout, suspension or lock is running.")
	}
	panel.Add(
		rowMenu(in, found.Cases, []string{strconv.Itoa(page.Index)}),
		page.Buttons(func(index int) string { return bot.CustomID(moderation.ActiveCommand, "page", strconv.Itoa(index)) }),
	)
	return panel.Show(in.Context)
}
