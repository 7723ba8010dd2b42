package dashboard

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bwmarrin/discordgo"

	"github.com/rankgate/rankgate/bot"
	"github.com/rankgate/rankgate/commands/internal/ui"
	"github.com/rankgate/rankgate/internal/overwrites"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

// ruledChannels are the types of channel that can have a rule.
func ruledChannels() []discordgo.ChannelType {
	return []discordgo.ChannelType{
		discordgo.ChannelTypeGuildText, discordgo.ChannelTypeGuildNews, discordgo.ChannelTypeGuildForum,
		discordgo.ChannelTypeGuildVoice, discordgo.ChannelTypeGuildStageVoice,
	}
}

func channels() screen {
	return screen{
		name: channelsScreen, description: "Set the ranks needed to read and write in a channel", needs: overwrites.Needs,
		draw: (*visit).drawChannels, typed: (*visit).typedChannels,
		options: []ui.Option{
			ui.Channel("channel", "The channel", ruledChannels()...),
			ui.Completed("read", "The rank needed to read it, or none"), ui.Completed("write", "The rank needed to write in it, or none"),
		},
		controls: controls{
			"read":   func(v *visit) error { return v.setChannel(v.value(), "") },
			"write":  func(v *visit) error { return v.setChannel("", v.value()) },
			"repair": (*visit).repairChannel,
			"rule":   (*visit).proposeChannel, "add": (*visit).addParticipants, "remove": (*visit).removeParticipants,
		},
	}
}

func (v *visit) typedChannels() error {
	if err := v.readItem(""); err != nil {
		return err
	}
	read, write := v.String("read"), v.String("write")
	if read == "" && write == "" {
		return v.show()
	}
	v.at.scope = cmp.Or(v.at.scope, v.Request().Place.Channel)
	return v.setChannel(read, write)
}

func (v *visit) channelRule() (permissions.ChannelRule, bool) {
	rule, ok := v.Policy.Rule(permissions.ChannelRule{Channel: v.at.scope}.Key()).(permissions.ChannelRule)
	return rule, ok
}

// setChannel proposes the ranks that were typed or chosen. A side left out stays
// as it is, unless writing would then need less than reading.
func (v *visit) setChannel(read, write string) (err error) {
	current, _ := v.channelRule()
	side := func(typed string, current permissions.Rank) (maybeRank, error) {
		if typed == "" {
			return maybeRank{current, current > 0}, nil
		}
		return v.rank(typed)
	}
	if v.at.rank, err = side(read, current.Read); err != nil {
		return err
	}
	if v.at.write, err = side(write, current.Write); err != nil {
		return err
	}
	if v.at.write.Rank < v.at.rank.Rank && (write == "" || read != "" && v.at.write.Rank == 0) {
		v.at.write = v.at.rank
	}
	return v.proposeChannel()
}

// proposeChannel proposes the state's ranks, or with neither to remove the rule.
func (v *visit) proposeChannel() error {
	rule := permissions.ChannelRule{Channel: v.at.scope, Read: v.at.rank.Rank, Write: v.at.write.Rank}
	here := state{scope: v.at.scope}
	p := proposal{
		edit: v.edit(remove(rule)), title: "Remove this channel's rule?", control: "rule", then: here, cancel: v.up(here),
		intro: []string{"The channel's permissions in Discord go back to what they were before the rule.", ""},
	}
	if v.at.rank.set || v.at.write.set {
		if channel, err := v.Scope(rule.Channel); err != nil || channel.IsCategory() {
			return cmp.Or(err, bot.Errorf("A rule is for one channel, not a category."))
		}
		p.edit, p.title = v.edit(put(rule)), "Set this channel's rule?"
		p.intro = []string{
			"**Read:** " + v.holders(rule.Read), "**Write:** " + v.holders(rule.Write),
			"The bot will change the channel's permissions in Discord to match. Participants are exempt, and Administrators bypass them.", "",
		}
	}
	return v.propose(p)
}

// holders says who has at least a rank.
func (v *visit) holders(rank permissions.Rank) string {
	if rank == 0 {
		return "no rank is needed, so Discord's own permissions decide"
	}
	var names []string
	for _, assignment := range slices.Concat(v.assignments(true), v.assignments(false)) {
		if assignment.Rank >= rank {
			names = append(names, v.Names.Subject(assignment.Subject))
		}
	}
	return v.Names.Rank(rank) + " and up, which is " + cmp.Or(phrase.Fit(names, 150), "nobody yet") + ". Everyone else is shut out."
}

func (v *visit) drawChannels() (ui.Panel, error) {
	if v.at.scope != 0 {
		return v.drawChannel()
	}
	page, shown, lines := ui.Paginate(running[permissions.ChannelRule](v), v.at.page, listPageSize, func(r permissions.ChannelRule) string {
		return "- " + v.Names.Rule(r)
	})
	panel := ui.Panel{Title: "Channels", Lines: append([]string{
		"In a **restricted** channel all can read and few can write. A **secret** one is hidden below a rank.", "",
	}, lines...)}
	if len(shown) == 0 {
		panel.Say("No channel has a rule yet. Choose one below.")
	}
	panel.Add(v.scopePicker("Choose a channel", ruledChannels()...))
	v.close(&panel, page, home())
	return panel, nil
}

func (v *visit) drawChannel() (ui.Panel, error) {
	v.at = state{scope: v.at.scope, page: v.at.page}
	troubles, err := v.d.keeper.Troubles(v, v.Server, v.Policy)
	if err != nil {
		return ui.Panel{}, err
	}
	// Right after an edit or a repair, the notice knows better than the cache.
	var buttons ui.Row
	if v.notice == nil && slices.ContainsFunc(troubles, func(t overwrites.Trouble) bool { return t.Channel == v.at.scope }) {
		buttons = ui.Row{ui.Primary("Repair", v.control("repair", v.at))}
	}
	rule, ruled := v.channelRule()
	panel := ui.Panel{Title: "Channel", Lines: []string{
		v.Names.Channel(v.at.scope) + " has no rule. Choose a rank to write, to make it restricted, or a rank to read, to make it secret.",
	}}
	panel.Add(
		v.rankMenu("Rank needed to read", "read", 0, false),
		v.rankMenu("Rank needed to write", "write", 0, false),
	)
	if !ruled {
		v.close(&panel, ui.Page{}, v.up(state{}), buttons...)
		return panel, nil
	}

	var participants []permissions.Subject
	for _, p := range running[permissions.Participant](v) {
		if p.Channel == v.at.scope {
			participants = append(participants, p.Subject)
		}
	}
	page, shown, lines := ui.Paginate(participants, v.at.page, ui.MaxChoices, v.Names.Subject)
	panel.Lines = []string{v.Names.Rule(rule) + ".", "", "**Participants** read and write whatever their rank."}
	if len(shown) == 0 {
		panel.Say("There are none yet.")
	}
	choices := v.subjectChoices(shown)
	for i := range shown {
		panel.Say(fmt.Sprintf("%d. %s", i+1, lines[i]))
		choices[i].Label, choices[i].Description = fmt.Sprintf("Line %d", i+1), choices[i].Label
	}
	panel.Add(
		ui.Picker{Kind: discordgo.MentionableSelectMenu, Placeholder: "Add participants", CustomID: v.control("add", v.at), Many: true}.Row(),
		ui.MultiMenu("Remove participants", v.control("remove", v.at), choices),
	)
	v.close(&panel, page, v.up(state{}), append(buttons, ui.Danger("Remove rule", v.control("rule", state{scope: v.at.scope})))...)
	return panel, nil
}

// repairChannel sets the overwrites that the channel's layers already call for.
func (v *visit) repairChannel() error {
	rule, _ := v.channelRule()
	if v.Caller.Standing == permissions.Ordinary && (!v.d.Server(v.Server).Manages(v.Caller, v.at.scope) || v.Decision().Rank < rule.Write) {
		return &permissions.Refusal{Code: permissions.CodeAuthority, Reason: "You can repair only a channel whose rule you could set: " +
			"Discord must let you read, write and manage permissions there, and its ranks must not exceed your own."}
	}
	v.notice = &ui.Panel{Title: "Repair", Colour: ui.Good}
	v.syncChannel(v.at.scope)
	return v.show()
}

func (v *visit) addParticipants() error {
	var rules []permissions.Rule
	for _, id := range snowflake.FromAll(v.Values()) {
		rules = append(rules, permissions.Participant{Channel: v.at.scope, Subject: v.Subject(id)})
	}
	return v.apply(put(rules...))
}

func (v *visit) removeParticipants() error {
	chosen := snowflake.FromAll(v.Values())
	return v.apply(func(d *permissions.Draft) error {
		d.Remove(func(rule permissions.Rule) bool {
			p, ok := rule.(permissions.Participant)
			return ok && p.Channel == v.at.scope && slices.Contains(chosen, p.Subject.ID)
		})
		return nil
	})
}
