package models

import (
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// CaseKind is the command that opened a Case.
type CaseKind string

// The kinds of case.
const (
	CaseBan       CaseKind = "ban"
	CaseUnban     CaseKind = "unban"
	CaseKick      CaseKind = "kick"
	CaseTimeout   CaseKind = "timeout"
	CaseUntimeout CaseKind = "untimeout"
	CaseWarn      CaseKind = "warn"
	CaseSuspend   CaseKind = "suspend"
	CaseUnsuspend CaseKind = "unsuspend"
	CaseReport    CaseKind = "report"
)

// CaseState says whether a Case's action took effect.
type CaseState string

// A case is pending from before its action starts until the outcome is known.
const (
	CasePending CaseState = "pending"
	CaseDone    CaseState = "done"
	CaseFailed  CaseState = "failed"
)

// Case records one action on a user, or one report about them.
type Case struct {
	GuildID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Number  int64        `gorm:"primaryKey;autoIncrement:false"`
	Kind    CaseKind
	State   CaseState
	UserID  snowflake.ID
	// ModeratorID is who acted or reported, and zero where a ban ran out.
	ModeratorID snowflake.ID
	// ModeratorRank is the rank they held then, or permissions.AboveAllRanks if they bypassed the gate.
	ModeratorRank int
	ChannelID     snowflake.ID // where a suspension holds, or a report was made
	Reason        string
	OpenedAt      Unix
	ExpiresAt     Unix
	// EarlierBan is set for a ban of someone already banned. It is the reason
	// that Discord held for that ban, and keeps holding.
	EarlierBan *string
	// The message that told the user, kept to take it back if the action fails.
	DMChannelID snowflake.ID `gorm:"column:dm_channel_id"`
	DMMessageID snowflake.ID `gorm:"column:dm_message_id"`
	EditedBy    snowflake.ID
	EditedAt    Unix
}

// Open stores the case under its server's next number. tx must come from WriteGuild.
func (c *Case) Open(tx *gorm.DB) error {
	err := tx.Model(&Case{}).Where("guild_id = ?", c.GuildID).Select("coalesce(max(number), 0) + 1").Scan(&c.Number).Error
	if err != nil {
		return err
	}
	return tx.Create(c).Error
}

// ModProfile is the name with which a moderator signs messages to a server's members.
type ModProfile struct {
	GuildID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	UserID  snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Name    string
}
