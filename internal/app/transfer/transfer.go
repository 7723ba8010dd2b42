// Package transfer holds the use cases that move a server's rules in and out as a
// file. Its folders hold the file's format, and the move from the Tux bot.
package transfer

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/analysis"
	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/app/rules"
	"github.com/rankgate/rankgate/internal/app/transfer/policyfile"
	"github.com/rankgate/rankgate/internal/discord/guilds"
	"github.com/rankgate/rankgate/internal/discord/rest"
	"github.com/rankgate/rankgate/internal/storage"
	"github.com/rankgate/rankgate/internal/text/textfile"
	"github.com/rankgate/rankgate/permissions"
)

// Files exports and imports rules.
type Files struct {
	gate      *app.Gate
	editor    *rules.Editor
	uploads   storage.Uploads
	discord   *rest.Client
	usernames *app.Usernames
	heavy     *app.HeavyWork
	logger    *slog.Logger
}

// NewFiles returns the use cases of export and import.
func NewFiles(
	gate *app.Gate, editor *rules.Editor, uploads storage.Uploads,
	discord *rest.Client, usernames *app.Usernames, heavy *app.HeavyWork, logger *slog.Logger,
) *Files {
	return &Files{gate, editor, uploads, discord, usernames, heavy, logger}
}

// Import is what a file did to a server's rules, or would do.
type Import struct {
	rules.Result
	// Notes are plain sentences on what was matched by name and what had expired.
	Notes []string
}

// FileError lists, in plain text and a line each, why a file cannot be imported.
type FileError struct{ error }

func (e FileError) Unwrap() error { return e.error }

// Export returns the server's rules as a file.
func (f *Files) Export(ctx context.Context, actor app.Actor) ([]byte, error) {
	if err := f.gate.Require(actor, analysis.ConfigExport); err != nil {
		return nil, err
	}
	usernames := memberNames(ctx, f.usernames, actor.Policy)
	_, done, err := f.heavy.Start(ctx, actor, 0)
	if err != nil {
		return nil, err
	}
	defer done()
	return policyfile.Write(actor.Policy, visibleServer(actor), usernames)
}

// An export names at most this many members, and waits this long for their names.
const (
	maxNamed      = 1000
	namesPatience = 20 * time.Second
)

func memberNames(ctx context.Context, usernames *app.Usernames, policy *permissions.Policy) map[permissions.ID]string {
	members := slices.Compact(slices.Sorted(slices.Values(analysis.MembersNamed(permissions.Rules[permissions.Rule](policy)))))
	return usernames.Of(ctx, policy.Guild(), members[:min(len(members), maxNamed)], namesPatience)
}

// Attachment is a file that was uploaded to Discord.
type Attachment struct {
	ID   permissions.ID
	URL  string
	Size int
}

// bytesPerRule tells from a file's size about how many rules it holds.
const bytesPerRule = 50

var errTooLarge = app.Errorf("That file is over 2 MiB, the most that an import takes. Is it the right one?")

// Upload previews the import of an attachment, and keeps the file for ConfirmUpload.
func (f *Files) Upload(ctx context.Context, actor app.Actor, attachment Attachment) (Import, error) {
	if err := f.editor.CheckImport(ctx, actor); err != nil {
		return Import{}, err // before anything is downloaded
	}
	if attachment.Size > policyfile.MaxSize {
		return Import{}, errTooLarge
	}
	ctx, done, err := f.heavy.Start(ctx, actor, attachment.Size/bytesPerRule)
	if err != nil {
		return Import{}, err
	}
	defer done()

	data, err := f.download(ctx, actor, attachment)
	if err != nil {
		return Import{}, err
	}
	file, err := read(actor, data)
	if err != nil {
		return Import{}, err
	}
	text, err := textfile.Decode(data) // a text column takes only UTF-8
	if err != nil {
		return Import{}, err
	}
	upload := storage.PendingImport{GuildID: actor.Server.ID, UserID: actor.ID, ID: attachment.ID, Content: string(text)}
	if err := f.uploads.Put(ctx, upload); err != nil {
		return Import{}, err
	}
	result, err := f.editor.Preview(ctx, actor, rules.Replace(file.Rules))
	return Import{result, file.Notes}, err
}

// ConfirmUpload imports the actor's upload, as rules.Editor.Confirm does.
func (f *Files) ConfirmUpload(ctx context.Context, actor app.Actor, id permissions.ID, confirmation rules.Confirmation) (Import, error) {
	ctx, done, err := f.heavy.Start(ctx, actor, 0)
	if err != nil {
		return Import{}, err
	}
	defer done()

	upload, err := f.uploads.Get(ctx, actor.Server.ID, actor.ID, id)
	if upload == nil {
		return Import{}, cmp.Or(err, app.Errorf("That upload was used, or replaced by a later one. Run `/config import` again."))
	}
	ctx, doneWithFile, err := f.heavy.Start(ctx, actor, len(upload.Content)/bytesPerRule)
	if err != nil {
		return Import{}, err
	}
	defer doneWithFile()

	file, err := read(actor, []byte(upload.Content))
	if err != nil {
		return Import{}, err
	}
	result, err := f.editor.Confirm(ctx, actor, rules.Replace(file.Rules), confirmation)
	if result.Status == rules.Saved {
		// The import stands either way, and the next upload replaces this one.
		if err := f.uploads.Delete(ctx, *upload); err != nil {
			f.logger.Warn("cannot delete an upload that was imported", "guild", actor.Server.ID, "error", err)
		}
	}
	return Import{result, file.Notes}, err
}

func (f *Files) download(ctx context.Context, actor app.Actor, attachment Attachment) ([]byte, error) {
	data, err := f.discord.Download(ctx, attachment.URL, policyfile.MaxSize)
	switch {
	case errors.Is(err, rest.ErrTooLarge):
		return nil, errTooLarge
	case err != nil:
		f.logger.Warn("cannot download an attachment", "guild", actor.Server.ID, "error", err)
		return nil, app.Errorf("The bot could not download that file from Discord. Please upload it again.")
	}
	return data, nil
}

func read(actor app.Actor, data []byte) (policyfile.File, error) {
	return readFor(policyfile.Target{Policy: actor.Policy, Server: visibleServer(actor), Catalog: actor.Catalog, Now: actor.Now}, data)
}

func readFor(target policyfile.Target, data []byte) (policyfile.File, error) {
	file, err := policyfile.Read(data, target)
	if err != nil {
		return file, FileError{err}
	}
	return file, nil
}

// visibleServer returns the server without the names of the channels that the
// actor cannot read, which a file then knows by their IDs alone.
func visibleServer(actor app.Actor) *guilds.Guild {
	hidden := actor.Names().Hidden
	visible := *actor.Server
	visible.Channels = slices.Clone(visible.Channels)
	for i, channel := range visible.Channels {
		if channel.Hidden || hidden(channel.ID) {
			visible.Channels[i].Name = ""
		}
	}
	return &visible
}
