// Package storage holds the tables of the bot's own bookkeeping. Unlike the lasting
// records in package models, their Go types are no part of the public API.
package storage

import "github.com/rankgate/rankgate/internal/snowflake"

// PendingImport is the file that a user last uploaded to a server, kept until
// they confirm it.
type PendingImport struct {
	GuildID snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	UserID  snowflake.ID `gorm:"primaryKey;autoIncrement:false"`
	ID      snowflake.ID // tells this upload from the user's earlier ones
	Content string
}

// BotState is the single row of what holds for all servers.
type BotState struct {
	ID          int
	Maintenance bool
}

// TableName tells GORM that the name has no plural.
func (BotState) TableName() string { return "bot_state" }
