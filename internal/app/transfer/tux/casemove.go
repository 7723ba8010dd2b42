package tux

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/jonboulle/clockwork"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/models"
	"github.com/rankgate/rankgate/permissions"
)

const (
	namesPatience = 30 * time.Second
	mostListed    = 50 // runs of renumbered cases
)

// moveCases imports a server's cases, and reports on them.
func (o Options) moveCases(ctx context.Context, s *server, r *report) error {
	list := s.listCases()
	result, err := o.Cases.Import(ctx, s.id, list.cases, o.DryRun)
	slices.SortFunc(result.Added, func(a, b storage.AddedCase) int { return cmp.Compare(a.StoredAs, b.StoredAs) })
	r.count(len(result.Added), "case")
	r.tempbans(list, result.Added, models.At(clockwork.FromContext(ctx).Now()))
	r.count(len(result.Updated), "updated case")
	r.renumbered(list, result.Added)
	r.altered(list, result.Added)
	if err != nil {
		return fmt.Errorf("store its cases: %w", err)
	}
	for _, t := range slices.Sorted(maps.Keys(list.skipped)) {
		r.skip("%s of type %q: rankgate has no such type", phrase.Count(list.skipped[t], "case"), t)
	}
	if list.broken > 0 {
		r.skip("%s without a user or an ID", phrase.Count(list.broken, "case"))
	}
	o.listJailed(ctx, s.id, slices.Sorted(maps.Keys(list.jailed)), r)
	return nil
}

// tempbans accounts for each new tempban that Tux would still have lifted.
func (r *report) tempbans(list caseList, added []storage.AddedCase, now models.Unix) {
	var timers, overdue int
	for _, c := range added {
		noTimer := func(why string) {
			r.note("the tempban of user %s (case #%d) gets no timer: %s", c.UserID, c.StoredAs, why)
		}
		switch {
		case !list.rows[c.SourceID].runningTempban():
		case !c.Latest:
			noTimer("a later case in Tux lifted or replaced it")
		case c.YieldsTo != 0:
			noTimer(fmt.Sprintf("rankgate's case #%d has taken its place", c.YieldsTo))
		case c.ExpiresAt == 0:
			noTimer("Tux has no end for it")
		default:
			timers++
			if c.ExpiresAt <= now {
				overdue++
			}
		}
	}
	r.count(timers, "tempban timer")
	if overdue > 0 {
		r.note("the bot will lift %s as soon as it runs, since the end has passed", phrase.Count(overdue, "tempban"))
	}
}

// renumbered says which cases could not keep their numbers, as runs of consecutive ones.
func (r *report) renumbered(list caseList, added []storage.AddedCase) {
	type run struct{ from, to, length int64 }
	var runs []run
	total := 0
	for _, c := range added {
		former := list.rows[c.SourceID].number
		if former == c.StoredAs {
			continue
		}
		total++
		continues := func(n run) bool { return n.from > 0 && n.from+n.length == former && n.to+n.length == c.StoredAs }
		if i := len(runs) - 1; i >= 0 && continues(runs[i]) {
			runs[i].length++
		} else {
			runs = append(runs, run{former, c.StoredAs, 1})
		}
	}
	if total == 0 {
		return
	}
	words := phrase.Each(runs, func(n run) string {
		switch {
		case n.from <= 0:
			return fmt.Sprintf("one without a number is #%d", n.to)
		case n.length == 1:
			return fmt.Sprintf("#%d is #%d", n.from, n.to)
		}
		return fmt.Sprintf("#%d-%d are #%d-%d", n.from, n.from+n.length-1, n.to, n.to+n.length-1)
	})
	r.note("new numbers for %s whose own was taken or missing: %s", phrase.Count(total, "case"), phrase.List(words, mostListed))
}

// altered says what could not be stored as Tux has it.
func (r *report) altered(list caseList, added []storage.AddedCase) {
	var cut, undated int
	for _, c := range added {
		row := list.rows[c.SourceID]
		if row.overlong() {
			cut++
		}
		if row.undated {
			undated++
		}
	}
	if cut > 0 {
		r.note("%s cut to %d characters", phrase.Count(cut, "reason"), app.MaxReason)
	}
	if undated > 0 {
		r.note("%s had no date in Tux, and took that of the nearest case, or else 1970", phrase.Count(undated, "case"))
	}
}

func (o Options) listJailed(ctx context.Context, guild permissions.ID, jailed []permissions.ID, r *report) {
	if len(jailed) == 0 {
		return
	}
	var names map[permissions.ID]string
	if o.HasToken {
		names = o.Usernames.Of(ctx, guild, jailed, namesPatience)
	}
	r.skip("%s: rankgate has no jail. Release them in Tux, or give back their roles by hand", phrase.Count(len(jailed), "jailed member"))
	for _, id := range jailed {
		who := id.String()
		if name := names[id]; name != "" {
			who = fmt.Sprintf("%s (%s)", phrase.Plain(name), id)
		}
		r.remarks = append(r.remarks, "  "+who)
	}
	if !o.HasToken {
		r.note("jailed members are listed by ID, since there is no token with which to ask Discord for names")
	} else if unnamed := len(jailed) - len(names); unnamed > 0 {
		r.note("Discord gave no name for %s", phrase.Count(unnamed, "jailed member"))
	}
}
