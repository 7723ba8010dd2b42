package models

import (
	"gorm.io/gorm"

	"github.com/rankgate/rankgate/internal/caseinfo"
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
	CaseNote      CaseKind = "note"
)

// CaseState says whether a Case's action took effect.
type CaseState string

// A case is pending from before its action starts until the outcome is known.
const (
	CasePending CaseState = "pending"
	CaseDone    CaseState = "done"
	CaseFailed  CaseState = "failed"
)

// Case records one action on a user, or one report or note about them.
type Case struct {
	GuildID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	Number  int64        `gorm:"primaryKey;autoIncrement:false"`
	Kind    CaseKind
	State   CaseState
	UserID  snowflake.ID
	// ModeratorID is who acted or reported, and zero where a ban ran out or the source does not say.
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

	// The usernames when the case was opened, if they were known.
	UserName, ModeratorName string
	Source                  caseinfo.Source
	// SourceID is that of the entry in Discord's audit log, or of Tux's row, if there is one.
	SourceID int64
	Notice   caseinfo.Notice
	Message  *caseinfo.Message `gorm:"serializer:json"`
	// Replaces is the number of the case whose sanction this one took the place of, and
	// ReplacedEnd when that would have ended. One that had no case leaves only its end.
	Replaces    int64
	ReplacedEnd Unix
	// ActiveUntil is in the future while a sanction is in force or a report is open.
	ActiveUntil Unix
	// EndedOutside says that the sanction was found lifted or replaced, and no case says by whom.
	EndedOutside bool

	Closure       caseinfo.Closure
	ClosedBy      snowflake.ID
	ClosedAt      Unix
	ClosingReason string
	// A report's post in the log channel, kept to update it.
	PostChannelID, PostMessageID snowflake.ID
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
