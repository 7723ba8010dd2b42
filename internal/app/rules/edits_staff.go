package rules

import (
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/analysis/overwrites"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/permissions"
)

const (
	actionAppoint permissions.Action = "channel appoint"
	actionMode    permissions.Action = "channel mode"
)

// Appoint makes some members staff of a channel, until a time or with zero for good.
// With NotStaff it takes away whatever they are there by name.
func Appoint(channel permissions.ID, members []permissions.ID, as permissions.StaffLevel, expires time.Time) Edit {
	plan := func(d *draft) error {
		if as != permissions.NotStaff {
			if err := checkRulable(d.actor, channel); err != nil {
				return err
			}
		}
		for _, member := range members {
			if err := d.appoint(permissions.Appointment{Channel: channel, Member: member, As: as, Expires: expires}); err != nil {
				return err
			}
		}
		return nil
	}
	return Edit{command: analysis.ChannelAppoint, channel: channel, action: actionAppoint, plan: plan}
}

func (d *draft) appoint(rule permissions.Appointment) error {
	permanent := permissions.Appointment{Channel: rule.Channel, Member: rule.Member}
	temporary := permanent
	temporary.Expires = d.actor.Now
	switch {
	case rule.As == permissions.NotStaff:
		d.Delete(permanent.Key())
		d.Delete(temporary.Key())
		d.Delete(permissions.Participant{Channel: rule.Channel, Subject: rule.Key().Subject}.Key())
		return nil
	case rule.Member == d.actor.Server.Owner:
		return app.Errorf("Appointing %s would have no effect: the server's owner can do everything already.", phrase.User(rule.Member))
	case rule.Expires.IsZero():
		d.Delete(temporary.Key()) // which would replace it while it lasts
	}
	return d.Put(rule)
}

// Mode is how far a channel is closed.
type Mode string

// The modes.
const (
	Open       Mode = "open"
	Restricted Mode = "restricted"
	Secret     Mode = "secret"
)

// ModeOf returns a channel's mode.
func ModeOf(policy *permissions.Policy, channel permissions.ID) Mode {
	switch mode, closed := analysis.Mode(policy, channel); {
	case !closed:
		return Open
	case mode.Secret:
		return Secret
	}
	return Restricted
}

// SetMode opens or closes a channel.
func SetMode(id permissions.ID, mode Mode) Edit {
	plan := func(d *draft) error {
		rule := permissions.ChannelMode{Channel: id, Secret: mode == Secret}
		switch mode {
		case Open:
			d.Delete(rule.Key())
			return nil
		case Restricted, Secret:
		default:
			return app.Errorf("A mode is `open`, `restricted` or `secret`.")
		}
		if err := checkRulable(d.actor, id); err != nil {
			return err
		}
		if ModeSparesEveryone(d.actor, id) {
			return app.Errorf("A mode spares the participants and those whose rank lets them `/lock`. Here that is everyone, " +
				"so it would stop nobody. An admin can change that in `/config commands` or `/config channels`.")
		}
		return d.Put(rule)
	}
	return Edit{command: analysis.ChannelMode, channel: id, action: actionMode, plan: plan}
}

// ModeSparesEveryone reports whether a mode can close a channel to nobody.
func ModeSparesEveryone(actor app.Actor, id permissions.ID) bool {
	channel, _ := actor.Server.Channel(id)
	policy, anyone := actor.Policy, permissions.Member{}
	needs, set := policy.Requirement(overwrites.LockCommand, analysis.PlaceOf(channel))
	return set && needs.Rank <= policy.Rank(anyone, actor.Now) || policy.Participates(anyone, id)
}
