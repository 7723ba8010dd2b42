// Package caseinfo holds the values of those columns of a models.Case that only the
// bot itself reads, so that their names are no part of the public API. All are stored.
package caseinfo

import "github.com/rankgate/rankgate/internal/snowflake"

// Source is where a case was made, if not by this bot.
type Source string

// The other sources of cases.
const (
	FromDiscord Source = "discord" // by hand, or by another bot
	FromTux     Source = "tux"
)

// Notice is what became of the DM about a case. It is empty for a silent case,
// which its subject never sees or hears of.
type Notice string

// The fates of a DM.
const (
	NoticeSending Notice = "sending" // or Discord never said
	NoticeArrived Notice = "arrived"
	NoticeFailed  Notice = "failed"
	NoticeAbsent  Notice = "absent" // they were not in the server
)

// Closure is how the staff have closed a case, if they have.
type Closure string

// Any case can be voided. The others are for reports.
const (
	Voided    Closure = "voided"
	Resolved  Closure = "resolved"
	Dismissed Closure = "dismissed"
)

// Message is the chat message that a case is about. Its JSON is a stored format.
type Message struct {
	ID        snowflake.ID `json:"id"`
	ChannelID snowflake.ID `json:"channel_id"`
	ThreadID  snowflake.ID `json:"thread_id,omitzero"`
	Private   bool         `json:"private,omitempty"` // the thread is
	Text      string       `json:"text"`
}
