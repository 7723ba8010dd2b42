package demo

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"mime"
	"net/http"
	"path"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/testkit/standin"
)

const (
	smallRequest = 64 << 10
	// commandRequest fits a file of 4 MiB in Base64: more than an import takes,
	// so that it is the bot that says so.
	commandRequest = 6 << 20
)

//go:embed page
var page embed.FS

func (d *Demo) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", servePage)
	mux.HandleFunc("GET /{file}", servePage)
	mux.HandleFunc("GET /api/view", d.stream)
	mux.HandleFunc("GET /api/file", d.download)
	mux.Handle("POST /api/run", action(d, commandRequest, (*world).run))
	mux.Handle("POST /api/complete", action(d, smallRequest, (*world).complete))
	mux.Handle("POST /api/menu", action(d, smallRequest, (*world).runMenuCommand))
	mux.Handle("POST /api/use", action(d, smallRequest, (*world).use))
	mux.Handle("POST /api/submit", action(d, smallRequest, (*world).submit))
	mux.Handle("POST /api/say", action(d, smallRequest, (*world).say))
	mux.Handle("POST /api/rejoin", action(d, smallRequest, (*world).rejoin))
	mux.Handle("POST /api/reset", action(d, smallRequest, func(_ *world, ctx context.Context, _ struct{}) (outcome, error) {
		return outcome{}, d.reset(ctx)
	}))
	return guard(d.listener.Addr().String(), mux)
}

func servePage(w http.ResponseWriter, r *http.Request) {
	name := path.Join("page", r.PathValue("file"))
	// Windows takes types from its registry, which may name one that browsers refuse for a module.
	if path.Ext(name) == ".js" {
		w.Header().Set("Content-Type", "text/javascript; charset=utf-8")
	}
	http.ServeFileFS(w, r, page, name)
}

// action makes a handler of something that a visitor does, with a JSON body of
// at most limit bytes. Its errors are for the visitor to read.
func action[Request any](d *Demo, limit int64, do func(*world, context.Context, Request) (outcome, error)) http.Handler {
	handle := func(w http.ResponseWriter, r *http.Request) (int, outcome) {
		// A form on another site cannot send this type.
		if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind != "application/json" {
			return http.StatusUnsupportedMediaType, outcome{Problem: "send application/json"}
		}
		var request Request
		body := json.NewDecoder(http.MaxBytesReader(w, r.Body, limit))
		body.DisallowUnknownFields()
		err := body.Decode(&request)
		if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
			return http.StatusRequestEntityTooLarge, outcome{Problem: "that is too large for the demo"}
		} else if err != nil {
			return http.StatusBadRequest, outcome{Problem: "cannot read the request: " + err.Error()}
		}
		// A reply must be recorded even if the page has gone.
		result, err := do(d.world.Load(), context.WithoutCancel(r.Context()), request)
		if err != nil {
			return http.StatusUnprocessableEntity, outcome{Problem: err.Error()}
		}
		return http.StatusOK, result
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		status, result := handle(w, r)
		w.Header().Set("Content-Type", "application/json")
		w.WriteHeader(status)
		_ = json.NewEncoder(w).Encode(result)
	})
}

func queryID(r *http.Request, name string) snowflake.ID {
	return snowflake.From(r.URL.Query().Get(name))
}

func queryViewer(r *http.Request) viewer { return viewer{queryID(r, "user"), queryID(r, "channel")} }

// stream sends a viewer's view as server-sent events, now and whenever it differs.
func (d *Demo) stream(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Type", "text/event-stream")
	// Neither a reset nor the end of a timeout is an event in the stand-in.
	ticker := time.NewTicker(500 * time.Millisecond)
	defer ticker.Stop()
	var sent []byte
	for {
		world := d.world.Load()
		inDiscord, inClient := world.discord.Changed(), world.client.next()
		view, err := json.Marshal(world.view(r.Context(), queryViewer(r)))
		if err != nil {
			d.log.Error("cannot encode the demo's view", "error", err)
			return
		}
		if !bytes.Equal(view, sent) {
			if _, err := fmt.Fprintf(w, "data: %s\n\n", view); err != nil || http.NewResponseController(w).Flush() != nil {
				return
			}
			sent = view
		}
		select {
		case <-inDiscord:
		case <-inClient:
		case <-ticker.C:
		case <-r.Context().Done():
			return
		}
	}
}

// download serves a file of a message that the viewer sees, never as a page.
func (d *Demo) download(w http.ResponseWriter, r *http.Request) {
	m, err := d.world.Load().find(r.Context(), queryViewer(r), queryID(r, "message"))
	i := slices.IndexFunc(m.Files, func(f standin.File) bool { return f.ID == queryID(r, "file") })
	if err != nil || i < 0 {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": m.Files[i].Name}))
	_, _ = w.Write(m.Files[i].Data)
}
