package permissions_test

import (
	"context"
	"errors"
	"testing"

	. "github.com/rankgate/rankgate/permissions" //nolint:revive // tables of rules read best unqualified
)

// staff has ann as the editor, of rank 5. Bob is below her, cat is her peer and
// dan her senior.
var staff = server{ann: {admins, helpers}, bob: {helpers}, cat: {admins}, dan: {heads, helpers}}

func staffRules(more ...Rule) []Rule {
	return append([]Rule{
		roleRank(helpers, 1), roleRank(mods, 3), roleRank(admins, 5), roleRank(heads, 6),
		needs("moderation", 0, 3), needs("config", 0, 5),
	}, more...)
}

func TestAuthority(t *testing.T) {
	const accepted = ""
	var (
		me, junior, helper = MemberSubject(ann), MemberSubject(bob), RoleSubject(helpers)
		noBan              = deny(me, ban.Name, 0)
		noBanInBots        = deny(me, ban.Name, bots)
		demoted            = ownRank(bob, 0, inADay)
	)
	for _, tc := range []struct {
		name    string
		given   []Rule
		plan    plan
		refusal string
	}{
		{"1 rename a lower rank", nil, put(RankName{Rank: 4, Name: "Elder"}), accepted},
		{"1 rename own rank", nil, put(RankName{Rank: 5, Name: "King"}), "only ranks below"},
		{"1 create a higher rank", nil, put(RankName{Rank: 9, Name: "King"}), "only ranks below"},
		{"1 delete a lower rank", nil, remove(RankName{Rank: 3}), accepted},
		{"1 delete a higher rank", nil, remove(RankName{Rank: 7}), "only ranks below"},
		{"1 delete the rank that holds a senior down", []Rule{ownRank(bob, 7, never), ownRank(bob, 2, inADay)}, remove(RankName{Rank: 2}), "member has rank 7"},
		{"1 assign a lower rank", nil, put(roleRank(helpers, 4), ownRank(bob, 4, inADay), roleRank(guild, 1)), accepted},
		{"1 assign own rank", nil, put(roleRank(helpers, 5)), "only ranks below"},
		{"1 make oneself owner", nil, put(ownRank(ann, 7, never)), "member has rank 5"},
		{"1 demote a peer role", nil, put(roleRank(admins, 1)), "role has rank 5"},
		{"1 unmap a senior role", nil, remove(roleRank(heads, 6)), "role has rank 6"},
		{"1 assign to a senior", nil, put(ownRank(dan, 1, never)), "member has rank 6"},
		{"1 assign to someone promoted for now", []Rule{ownRank(bob, 6, inADay)}, put(ownRank(bob, 1, never)), "member has rank 6"},
		{"1 rank opens what she is denied", []Rule{noBan}, put(roleRank(helpers, 3)), "rank 3 opens it"},
		{"1 rank opens it in one channel", []Rule{noBanInBots}, put(roleRank(helpers, 4)), "rank 4 opens it"},
		{"1 rank stays short of it", []Rule{noBan}, put(roleRank(helpers, 2)), accepted},
		{"1 ending a demotion opens it", []Rule{noBan, ownRank(bob, 3, never), demoted}, remove(demoted), "rank 3 opens it"},
		{"1 rank rises above a deny for everyone", []Rule{deny(me, ping.Name, 0), below(2, deny(everyone, ping.Name, 0))}, put(roleRank(helpers, 2)), "rank 2 opens it"},
		{"1 rank rises above a deny for a role", []Rule{deny(me, ping.Name, 0), below(2, deny(helper, ping.Name, 0))}, put(roleRank(helpers, 2)), "rank 2 opens it"},
		{"1 rank uncovers an allow", []Rule{allow(RoleSubject(mods), purge.Name, 0), below(4, deny(junior, purge.Name, 0))}, put(roleRank(mods, 4)), "rank 4 opens it"},
		{"1 rank uncovers an allow that expires", []Rule{until(inADay, allow(junior, "channel", 0)), below(2, deny(junior, purge.Name, 0))}, put(roleRank(helpers, 2)), "rank 2 opens it"},
		{"1 rank rises above a deny that hides nothing", []Rule{below(2, deny(helper, purge.Name, 0))}, put(roleRank(helpers, 2)), accepted},
		{"1 a rank that expires gives no authority", []Rule{ownRank(ann, 7, inADay)}, put(roleRank(mods, 5)), "a rank that expires"},

		{"2 requirements up to own rank", nil, put(needs(ban.Name, 0, 5), needs(warn.Name, bots, 0), needs(ping.Name, 0, 1)), accepted},
		{"2 requirement above own rank", nil, put(needs(ban.Name, 0, 6)), "up to your own rank"},
		{"2 lower a senior requirement", []Rule{needs(ban.Name, 0, 6)}, put(needs(ban.Name, 0, 1)), "up to your own rank"},
		{"2 undercut it in a channel", []Rule{needs(ban.Name, 0, 6)}, put(needs(ban.Name, bots, 1)), "need rank 6"},
		{"2 module holds a senior command", []Rule{needs(ban.Name, bots, 6)}, put(needs("moderation", public, 1)), "/ban"},
		{"2 senior command lies elsewhere", []Rule{needs(ban.Name, desk, 6)}, put(needs("moderation", public, 1)), accepted},
		{"2 an allow is not rank enough", []Rule{needs("moderation", 0, 6), allow(me, ban.Name, 0)}, put(needs(ban.Name, 0, 1)), "need rank 6"},
		{"2 configure the unconfigured", []Rule{allow(me, Everything, 0)}, put(needs(purge.Name, 0, 1)), "unconfigured"},
		{"2 removal would unconfigure", nil, remove(needs("moderation", 0, 3)), "unconfigured"},
		{"2 removal would uncover a senior rule", []Rule{needs("channel", 0, 6), needs(purge.Name, 0, 1)}, remove(needs(purge.Name, 0, 1)), "need rank 6"},
		{"2 requirement for what she is denied", []Rule{noBan}, put(needs(ban.Name, 0, 1)), "cannot run it"},
		{"2 pass on what she can run", nil, put(allow(junior, "moderation", 0)), accepted},
		{"2 pass on an allow", []Rule{allow(me, "channel", bots)}, put(allow(junior, purge.Name, bots)), accepted},
		{"2 pass it on more widely", []Rule{allow(me, "channel", bots)}, put(allow(junior, purge.Name, public)), "cannot run it"},
		{"2 a category has channels to come", []Rule{allow(me, "channel", bots), allow(me, "channel", lobby)}, put(allow(junior, purge.Name, public)), "cannot run it"},
		{"2 pass on an allow that expires", []Rule{until(inADay, allow(me, "channel", 0))}, put(allow(junior, purge.Name, 0)), "cannot run it"},
		{"2 pass on what a promotion opens", []Rule{needs(ban.Name, 0, 6), ownRank(ann, 6, inADay)}, put(allow(junior, ban.Name, 0)), "cannot run it"},
		{"2 allow everything", nil, put(allow(helper, Everything, 0)), "cannot run it"},
		{"2 denied in one channel of many", []Rule{noBanInBots}, put(allow(junior, ban.Name, 0)), "cannot run it"},
		{"2 denied in an unlisted channel", []Rule{deny(me, ban.Name, 999)}, put(allow(junior, ban.Name, 0)), "cannot run it"},
		{"2 lift own deny", []Rule{noBan}, remove(noBan), "member has rank 5"},
		{"2 lift the deny on a role she holds", []Rule{deny(helper, ban.Name, 0)}, remove(deny(helper, ban.Name, 0)), "cannot run it"},
		{"2 remove the allow she relies on", []Rule{allow(helper, purge.Name, 0)}, remove(allow(helper, purge.Name, 0)), "cannot run it"},
		{"2 deny a peer", nil, put(deny(MemberSubject(cat), ban.Name, 0)), "member has rank 5"},
		{"2 deny a senior role", nil, put(deny(RoleSubject(heads), ban.Name, 0)), "role has rank 6"},

		{"4 channel up to own rank", nil, put(ChannelRule{Channel: lobby, Read: 5, Write: 5}, Participant{lobby, junior}), accepted},
		{"4 channel she does not manage", nil, put(ChannelRule{Channel: desk, Write: 1}), "where Discord lets you"},
		{"4 new rank too high", nil, put(ChannelRule{Channel: lobby, Write: 6}), "needs rank 6"},
		{"4 old rank too high", []Rule{ChannelRule{Channel: lobby, Write: 6}}, remove(ChannelRule{Channel: lobby}), "needs rank 6"},
		{"4 join a senior channel", []Rule{ChannelRule{Channel: lobby, Write: 6}}, put(Participant{lobby, me}), "needs rank 6"},

		{"5 import", nil, replace(append(DefaultRanks(), staffRules()...)...), "import"},
		{"5 undo an import", nil, revert(Entry{Number: 1, Action: ActionImport, Changes: []Change{{After: roleRank(mods, 3)}}}), "import"},
		{"5 set the log channel", nil, put(LogChannel{Channel: lobby}), "log channel"},
		{"5 clear the log channel", []Rule{LogChannel{Channel: lobby}}, remove(LogChannel{}), "log channel"},
		{"undo a senior's edit", nil, revert(Entry{Number: 1, Changes: []Change{{After: roleRank(heads, 6)}}}), "role has rank 6"},

		{"suspend a junior", nil, put(Suspension{Member: bob}), accepted},
		{"suspend a peer", nil, put(Suspension{Member: cat, Channel: lobby}), "outrank"},
		{"suspend a peer while promoted", []Rule{ownRank(ann, 6, inADay)}, put(Suspension{Member: cat}), accepted},
		{"release oneself", []Rule{Suspension{Member: ann, Channel: bots}}, remove(Suspension{Member: ann, Channel: bots}), "outrank"},
		{"lift a peer's suspension", []Rule{Suspension{Member: bob, IssuerRank: 5}}, remove(Suspension{Member: bob}), accepted},
		{"lift a senior's suspension", []Rule{Suspension{Member: bob, IssuerRank: 6}}, remove(Suspension{Member: bob}), "needs rank 6"},
		{"lift the owner's suspension", []Rule{Suspension{Member: bob, IssuerRank: 11}}, remove(Suspension{Member: bob}), "server's owner"},
		{"give an endless suspension an end", []Rule{Suspension{Member: bob, IssuerRank: 6}}, put(Suspension{Member: bob, Expires: inADay}), "needs rank 6"},
		{"shorten a suspension", []Rule{Suspension{Member: bob, Expires: inADay, IssuerRank: 6}}, put(Suspension{Member: bob, Expires: inAnHour}), "needs rank 6"},
		{"extend a suspension", []Rule{Suspension{Member: bob, Expires: inAnHour, IssuerRank: 6}}, put(Suspension{Member: bob}), accepted},
		{"clear an ended suspension", []Rule{Suspension{Member: bob, Expires: start, IssuerRank: 6}}, remove(Suspension{Member: bob}), accepted},
	} {
		t.Run(tc.name, func(t *testing.T) {
			policy := policyOf(t, staffRules(tc.given...)...)
			outcome, err := try(policy, start, staff.edit(ann, tc.plan))
			if tc.refusal != accepted {
				wantRefusal(t, err, CodeAuthority, tc.refusal)
			} else if err != nil || len(outcome.Changes) == 0 {
				t.Errorf("got %d changes and %v, want the edit made", len(outcome.Changes), err)
			}
			for _, standing := range []Standing{ServerOwner, Sysadmin, BotOwner} {
				if _, err := try(policy, start, Edit{Guild: guild, Editor: Member{ID: 1, Standing: standing}, Plan: tc.plan}); err != nil {
					t.Errorf("standing %d is refused: %v", standing, err)
				}
			}
		})
	}
}

func TestADenyBindsOnlyThoseBelowItsAuthor(t *testing.T) {
	denied := deny(everyone, "config", 0)
	for claimed, stored := range map[Rank]Rank{0: 5, 10: 5, 2: 2} {
		outcome, err := try(policyOf(t, staffRules()...), start, staff.edit(ann, put(below(claimed, denied))))
		check(t, err)
		decide := func(id ID) Decision {
			return outcome.After.Decide(Request{Command: roles, Member: staff.member(id)}, start)
		}
		wantDecision(t, decide(bob), StepOverride, CodeOverride, below(stored, denied))
		for _, id := range []ID{ann, cat, dan} {
			wantDecision(t, decide(id), StepRequirement, "", needs("config", 0, 5))
		}
	}
}

func TestASuspensionKeepsItsHighestIssuer(t *testing.T) {
	issued, err := try(policyOf(t, staffRules()...), start, staff.edit(dan, put(Suspension{Member: bob, Expires: inAnHour})))
	check(t, err)
	extended, err := try(issued.After, start, staff.edit(ann, put(Suspension{Member: bob, Expires: inADay})))
	check(t, err)
	_, err = try(extended.After, start, staff.edit(ann, remove(Suspension{Member: bob})))
	wantRefusal(t, err, CodeAuthority, "needs rank 6")
}

func TestOnlyBotOwnersSubscribe(t *testing.T) {
	for _, standing := range []Standing{Ordinary, ServerOwner, Sysadmin, BotOwner} {
		e := staff.edit(dan, put(Subscription{}))
		e.Editor.Standing = standing
		if _, err := try(policyOf(t, staffRules()...), start, e); standing == BotOwner {
			check(t, err)
		} else {
			wantRefusal(t, err, CodeAuthority, "subscription")
		}
	}
}

type unreachable struct{ server }

func (unreachable) Roles(context.Context, ID) ([]ID, error) { return nil, errors.New("no answer") }

func TestAuthorityFailsClosedWithoutDiscord(t *testing.T) {
	for _, s := range []Server{nil, unreachable{}} {
		e := staff.edit(ann, put(ownRank(dan, 1, never)))
		e.Server = s
		if _, err := try(policyOf(t, staffRules()...), start, e); err == nil {
			t.Errorf("with server %T the edit was accepted", s)
		}
	}
}
