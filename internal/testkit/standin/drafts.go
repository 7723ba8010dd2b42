package standin

import (
	"encoding/json"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

const attachmentLifetime = 24 * time.Hour

// draft is a message, or an edit to one, as the bot sends it. What is absent
// or null stays as it was.
type draft struct {
	Content     *string          `json:"content"`
	Embeds      *[]Embed         `json:"embeds"`
	Components  *[]Component     `json:"components"`
	Attachments *[]attachmentRef `json:"attachments"`
	Mentions    *allowedMentions `json:"allowed_mentions"`
	Flags       MessageFlags     `json:"flags"`

	files   []File
	webhook bool
}

type attachmentRef struct {
	ID json.Number `json:"id"`
}

type allowedMentions struct {
	Parse []string `json:"parse"`
	Users []string `json:"users"`
	Roles []string `json:"roles"`
}

func (c *call) draft(data []byte) (draft, error) {
	d := draft{files: c.files, webhook: c.PathValue("token") != ""}
	err := decode(data, &d)
	return d, err
}

func (s *Server) send(channel snowflake.ID, kind MessageType, d draft) (*Message, error) {
	m := &Message{ID: s.newID(), Channel: channel, Author: s.bot, Type: kind, Flags: d.Flags}
	if err := s.revise(m, d); err != nil {
		return nil, err
	}
	s.publish(m)
	return m, nil
}

func (s *Server) edit(m *Message, d draft) error {
	if err := s.revise(m, d); err != nil {
		return err
	}
	s.emitMessage("MESSAGE_UPDATE", m)
	return nil
}

// revise applies a draft to m, unless the result would break a limit.
func (s *Server) revise(m *Message, d draft) error {
	next := *m
	next.Flags = m.Flags&^FlagLoading | d.Flags&FlagComponentsV2
	next.Content = valueOr(d.Content, m.Content)
	next.Embeds = valueOr(d.Embeds, m.Embeds)
	next.Components = valueOr(d.Components, m.Components)
	next.Files = without(m.Files, func(f File) bool {
		return d.Attachments != nil && !slices.Contains(*d.Attachments, attachmentRef{json.Number(f.ID.String())})
	})
	for _, f := range d.files {
		next.Files = append(next.Files, s.upload(m.Channel, f))
	}
	var f form
	f.message(&next)
	f.mentions(value(d.Mentions))
	if err := f.err(); err != nil {
		return err
	}
	if strings.TrimSpace(next.Content) == "" && len(next.Embeds)+len(next.Components)+len(next.Files) == 0 {
		return errEmptyMessage
	}
	*m = next
	text := strings.Join(m.plainTexts(), "\n")
	for _, mention := range mentionPattern.FindAllStringSubmatch(text, -1) {
		if d.pings(mention[1], mention[2]) {
			s.pings = append(s.pings, Ping{Mention: mention[0], Content: text})
		}
	}
	return nil
}

func (f *form) mentions(a allowedMentions) {
	f.within("the number of allowed users", len(a.Users), 0, 100)
	f.within("the number of allowed roles", len(a.Roles), 0, 100)
	for _, kind := range a.Parse {
		ok := kind == "everyone" || kind == "users" && len(a.Users) == 0 || kind == "roles" && len(a.Roles) == 0
		f.require(ok, "allowed_mentions parses %q, which is unknown or also listed by ID", kind)
	}
}

var mentionPattern = regexp.MustCompile(`<@([!&]?)(\d+)>|@everyone|@here`)

// pings reports whether the draft lets a mention through, given the groups
// that mentionPattern captured.
func (d draft) pings(sigil, id string) bool {
	a := d.Mentions
	switch {
	case a == nil:
		return !d.webhook || id != "" && sigil != "&"
	case id == "":
		return slices.Contains(a.Parse, "everyone")
	case sigil == "&":
		return slices.Contains(a.Parse, "roles") || slices.Contains(a.Roles, id)
	default:
		return slices.Contains(a.Parse, "users") || slices.Contains(a.Users, id)
	}
}

func (s *Server) upload(channel snowflake.ID, f File) File {
	f.ID = s.newID()
	f.URL = fmt.Sprintf("%s/attachments/%s/%s/%s", s.URL(), channel, f.ID, url.PathEscape(f.Name))
	s.uploads[f.ID] = f
	return f
}

func (s *Server) download(c *call) (any, error) {
	f, ok := s.uploads[c.id("attachment")]
	if !ok || s.now().Sub(f.ID.Time()) > attachmentLifetime {
		return nil, unknown(0, "Attachment")
	}
	return f, nil
}
