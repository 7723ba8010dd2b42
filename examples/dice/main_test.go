package main

import (
	"strings"
	"testing"

	"github.com/rankgate/rankgate/bot/gatetest"
	"github.com/rankgate/rankgate/permissions"
)

func TestOnlyTrustedMembersRoll(t *testing.T) {
	server := gatetest.New(t, addDice)
	server.Require("roll", 1)
	ann, bob := server.Member("ann", 1), server.Member("bob", 0)

	rolled := ann.Run("roll", gatetest.Options{"sides": 6})
	if !strings.Contains(rolled.Text, "You rolled") || !rolled.Public {
		t.Errorf("ann got %q", rolled.Text)
	}
	if refused := bob.Click(rolled, "Again"); refused.Code != permissions.CodeRank {
		t.Errorf("bob got %q", refused.Text)
	}
}

func TestADieNeedsTwoSides(t *testing.T) {
	reply := gatetest.New(t, addDice).Owner().Run("roll", gatetest.Options{"sides": 1})
	if !strings.Contains(reply.Text, "at least 2 sides") || reply.Public {
		t.Errorf("got %q", reply.Text)
	}
}
