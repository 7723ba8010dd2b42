package standin_test

import (
	"testing"

	"github.com/rankgate/rankgate/internal/testkit/standin"
)

func TestOnboardingChannelsCannotBeHidden(t *testing.T) {
	f := setUp(t, standin.Options{})
	hide := standin.Overwrite{ID: f.guild.ID, Deny: standin.ViewChannel}
	f.SetOnboarding(f.channel, true)
	f.refused(f.putOverwrite(f.channel, hide), 350003)
	f.refused(f.replaceOverwrites(f.channel, standin.ViewChannel), 350003)
	equal(t, f.Channel(f.channel).Overwrites, nil)
	ok(t, f.putOverwrite(f.channel, standin.Overwrite{ID: f.guild.ID, Deny: standin.SendMessages}))
	ok(t, f.putOverwrite(f.channel, standin.Overwrite{ID: f.member, Type: standin.MemberOverwrite, Deny: standin.ViewChannel}))

	f.SetOnboarding(f.channel, false)
	ok(t, f.putOverwrite(f.channel, hide))
}

func TestOnboardingChannelsKeepTheOverwriteThatShowsThem(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	channel := f.AddChannel(g, standin.Channel{Onboarding: true, Overwrites: []standin.Overwrite{{ID: g, Allow: standin.ViewChannel}}})
	f.SetRolePermissions(g, g, 0)
	f.refused(f.deleteOverwrite(channel, g), 350003)
	f.refused(f.putOverwrite(channel, standin.Overwrite{ID: g}), 350003)

	f.SetRolePermissions(g, g, standin.ViewChannel)
	ok(t, f.deleteOverwrite(channel, g))
}

func TestOnboardingChannelsCannotBeHiddenThroughTheirCategory(t *testing.T) {
	f := setUp(t, standin.Options{})
	g := f.guild.ID
	hide := standin.Overwrite{ID: g, Deny: standin.ViewChannel}
	category := f.AddChannel(g, standin.Channel{Type: standin.Category})
	channel := f.AddChannel(g, standin.Channel{Parent: category, Onboarding: true})
	f.refused(f.putOverwrite(category, hide), 350003)

	f.SetOverwrite(channel, standin.Overwrite{ID: g, Deny: standin.SendMessages})
	ok(t, f.putOverwrite(category, hide))
}
