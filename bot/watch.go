package bot

import (
	"encoding/json"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"

	"github.com/bwmarrin/discordgo"
)

// answerWatcher tells a responder when a handler answers through its session, and to whom,
// so that the interaction is not answered twice and a private reply stays private.
type answerWatcher struct {
	next  http.RoundTripper
	reply *responder
}

func (w answerWatcher) RoundTrip(req *http.Request) (*http.Response, error) {
	ownToken := strings.Contains(req.URL.EscapedPath()+"/", "/"+url.PathEscape(w.reply.to.Token)+"/")
	if !ownToken || req.Method == http.MethodGet {
		return w.next.RoundTrip(req)
	}
	w.reply.mu.Lock()
	defer w.reply.mu.Unlock()
	res, err := w.next.RoundTrip(req)
	if err != nil || res.StatusCode >= http.StatusMultipleChoices {
		return res, err
	}
	w.reply.stage = answered
	if strings.HasSuffix(req.URL.Path, "/callback") {
		sent := callbackOf(req)
		w.reply.public = sent.Data.Flags&discordgo.MessageFlagsEphemeral == 0
		if sent.Type == discordgo.InteractionResponseDeferredChannelMessageWithSource {
			w.reply.stage = deferredByHandler
		}
	}
	return res, nil
}

type callback struct {
	Type discordgo.InteractionResponseType
	Data struct{ Flags discordgo.MessageFlags }
}

// callbackOf reads a first response. One that cannot be read counts as public.
func callbackOf(req *http.Request) (sent callback) {
	if req.GetBody == nil {
		return sent
	}
	body, err := req.GetBody()
	if err != nil {
		return sent
	}
	defer body.Close()
	var payload io.Reader = body
	if _, params, _ := mime.ParseMediaType(req.Header.Get("Content-Type")); params["boundary"] != "" {
		if payload, err = multipart.NewReader(body, params["boundary"]).NextPart(); err != nil {
			return sent
		}
	}
	_ = json.NewDecoder(payload).Decode(&sent)
	return sent
}
