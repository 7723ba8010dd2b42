package policyfile_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
)

// withoutStaff returns the home server, as listed without #staff.
func withoutStaff(t *testing.T, partial bool, others ...guilds.Channel) policyfile.Target {
	to := target(t, home)
	to.Server.Channels = append(slices.Delete(to.Server.Channels, 2, 3), others...)
	to.Partial = partial
	return to
}

func TestAChannelThatTheBotCannotSeeKeepsItsRules(t *testing.T) {
	notes := wantRules(t, fixture(t, "export.yaml"), withoutStaff(t, true), sample(home))
	if strings.Count(notes, "may not be able to see it") != 1 {
		t.Errorf("want one note on #staff, got:\n%s", notes)
	}
	wantError(t, head+"log_channel: staff", withoutStaff(t, true), "no channel named", "may not be able to see it")
	wantError(t, fixture(t, "export.yaml"), withoutStaff(t, false), "no longer has the channel")
}

func TestTheServersOwnChannelIsNeverSwappedForANamesake(t *testing.T) {
	export, namesake := fixture(t, "export.yaml"), guilds.Channel{ID: 5, Name: "staff"}
	wantError(t, export, withoutStaff(t, true, namesake), "may not be able to see it", "Keep only the ID")
	wantError(t, export, withoutStaff(t, false, namesake), "delete the <ID>")
	wantRules(t, strings.ReplaceAll(export, "staff <", "<"), withoutStaff(t, true, namesake), sample(home))
}

func TestAChannelWithoutANameIsFoundByIDAlone(t *testing.T) {
	to := target(t, home)
	for i := range to.Server.Channels {
		to.Server.Channels[i].Name = ""
	}
	to.Server.Channels[2] = guilds.Channel{ID: home + staff, Name: "___hidden___", Hidden: true}
	if notes := wantRules(t, fixture(t, "export.yaml"), to, sample(home)); notes != "" {
		t.Errorf("notes:\n%s", notes)
	}
	for _, name := range []string{"staff", `"#"`, "___hidden___"} {
		if got := wantError(t, head+"log_channel: "+name, to, "no channel named"); strings.Contains(got, "Did you mean") {
			t.Errorf("a name was suggested: %s", got)
		}
	}
	wantError(t, head+"log_channel: "+(home+lobby).String(), to, `"900000000000000020" is a category`)
}
