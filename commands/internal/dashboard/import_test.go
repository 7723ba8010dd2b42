package dashboard_test

import (
	"bytes"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/rankgate/rankgate/internal/testkit/bottest"
	"github.com/rankgate/rankgate/internal/testkit/dbtest"
	"github.com/rankgate/rankgate/internal/testkit/standin"
	"github.com/rankgate/rankgate/permissions"
)

func file(data []byte) args { return args{"file": standin.File{Name: "rules.yaml", Data: data}} }

func TestAnExportRestoresTheServerAndIsUndone(t *testing.T) {
	t.Parallel()
	dbtest.Each(t, func(t *testing.T, url string) {
		w := bottest.Start(t, bottest.Options{Database: url})
		admin, owner := delegated(w), w.Owner()
		exported := w.Policy()
		data := admin.Run("config export", nil).Files[0].Data
		owner.Run("config import", file(data)).Says("Nothing to change")

		owner.Run("config commands", args{"command": "kick", "rank": 6})
		owner.Run("config overrides", args{"subject": w.Guild, "command": "ping", "effect": "deny"})
		edited := w.Policy()

		// As Notepad saves it.
		data, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().Bytes(bytes.ReplaceAll(data, []byte("\n"), []byte("\r\n")))
		if err != nil {
			t.Fatal(err)
		}
		admin.Run("config import", file(data)).Denied(permissions.CodeAuthority)
		replaced := owner.Run("config import", file(data))
		preview := owner.Run("config import", file(data)).Says("EVERYONE gains /ping", "gain /kick")
		replaced.Click("Confirm").Says("replaced by a later one")
		preview.As(admin).Click("Confirm").Says("upload was used")
		wantUnchanged(w, edited)

		w.Restart()
		done := preview.Click("Confirm").Says("Saved")
		wantUnchanged(w, exported)
		w.Eventually("the upload is deleted", func() bool {
			return strings.Contains(preview.Click("Confirm").Text(), "upload was used")
		})

		done.As(admin).Click("Undo").Denied(permissions.CodeAuthority)
		done.Click("Undo").Says("Undone")
		wantUnchanged(w, edited)
	})
}

func TestAnImportThatWasSavedSaysSoThoughItsUploadStays(t *testing.T) {
	w := start(t)
	delegated(w)
	owner, exported := w.Owner(), w.Policy()
	data := owner.Run("config export", nil).Files[0].Data
	owner.Run("config commands", args{"command": "kick", "rank": 6})
	const keepUploads = "CREATE TRIGGER keep BEFORE DELETE ON pending_imports BEGIN SELECT RAISE(ABORT, 'kept'); END"
	if err := w.Parts.DB.Read(t.Context()).Exec(keepUploads).Error; err != nil {
		t.Fatal(err)
	}
	owner.Run("config import", file(data)).Click("Confirm").Says("Saved")
	wantUnchanged(w, exported)
}

func TestABadFileWipesNothing(t *testing.T) {
	w := start(t)
	delegated(w)
	owner, before := w.Owner(), w.Policy()
	good := owner.Run("config export", nil).Files[0].Data
	for want, data := range map[string][]byte{
		"empty":        []byte("\n"),
		"not a":        []byte("services:\n  web: {image: nginx}\n"),
		"over 2 MiB":   bytes.Repeat([]byte("#"), 2<<20+1),
		"Did you mean": bytes.Replace(good, []byte("moderation.warn"), []byte("moderation.wran"), 1),
		"end: true":    good[:bytes.LastIndex(good, []byte("end: true"))],
	} {
		owner.Run("config import", file(data)).Says("That did not work", want)
	}
	wantUnchanged(w, before)
}
