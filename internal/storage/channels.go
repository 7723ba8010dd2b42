package storage

import (
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/models"
)

// Baseline is what one of a channel's overwrites was before the bot changed it.
type Baseline struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	SubjectID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	IsMember  bool
	Existed   bool // there was an overwrite, if only an empty one
	// Held is the permission bits that the bot has changed or is about to.
	// Allowed and Denied say what those were.
	Held, Allowed, Denied int64
	Absent                bool // Discord did not know the subject at the last try
}

// Lock keeps members from writing in a channel.
type Lock struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	LockerID  snowflake.ID
	EndsAt    models.Unix
	// Roles holds the roles of the members whom the lock judges one by one, as
	// last read from Discord.
	Roles map[snowflake.ID][]snowflake.ID `gorm:"serializer:json;not null"`
}

// StuckChannel notes that the staff have been told that a channel's overwrites
// cannot be brought in step.
type StuckChannel struct {
	GuildID   snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ChannelID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
}
