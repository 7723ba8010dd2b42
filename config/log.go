package config

import (
	"io"
	"log/slog"
)

// Format is a way of writing log lines.
type Format string

// The formats of [slog.TextHandler] and [slog.JSONHandler].
const (
	FormatText Format = "text"
	FormatJSON Format = "json"
)

// Log says what is logged, and how. The zero value is text from level info up.
type Log struct {
	Level  slog.Level
	Format Format
}

// Logger returns a logger with these settings that writes to w.
func (l Log) Logger(w io.Writer) *slog.Logger {
	options := &slog.HandlerOptions{Level: l.Level}
	if l.Format == FormatJSON {
		return slog.New(slog.NewJSONHandler(w, options))
	}
	return slog.New(slog.NewTextHandler(w, options))
}
