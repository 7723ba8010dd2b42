package rest

import (
	"bytes"
	"encoding/json"
	"fmt"
	"mime/multipart"

	"github.com/bwmarrin/discordgo"
)

// Message is the whole state of a message: an edit removes whatever it leaves
// out. Mentions in it never ping.
type Message struct {
	Content    string
	Embeds     []*discordgo.MessageEmbed
	Components []discordgo.MessageComponent
	Files      []File
	// Public is for the answer to an interaction, which otherwise only its member sees.
	Public bool
}

func (m Message) answerFlags() discordgo.MessageFlags {
	if m.Public {
		return 0
	}
	return discordgo.MessageFlagsEphemeral
}

// File is an attachment to upload.
type File struct {
	Name string
	Data []byte
}

// wireMessage spells out every list, because Discord leaves an absent or null
// one as it was.
type wireMessage struct {
	Content         string                       `json:"content"`
	Embeds          []*discordgo.MessageEmbed    `json:"embeds"`
	Components      []discordgo.MessageComponent `json:"components"`
	Attachments     []wireAttachment             `json:"attachments"`
	Flags           discordgo.MessageFlags       `json:"flags,omitempty"`
	AllowedMentions struct {
		Parse [0]string `json:"parse"`
	} `json:"allowed_mentions"`
}

type wireAttachment struct {
	ID   int    `json:"id,string"`
	Name string `json:"filename"`
}

func (m Message) wire(flags discordgo.MessageFlags) *wireMessage {
	w := &wireMessage{
		Content:     m.Content,
		Embeds:      orEmpty(m.Embeds),
		Components:  orEmpty(m.Components),
		Attachments: make([]wireAttachment, len(m.Files)),
		Flags:       flags,
	}
	for i, f := range m.Files {
		w.Attachments[i] = wireAttachment{ID: i, Name: f.Name}
	}
	return w
}

// orEmpty makes a nil list encode as [] rather than null.
func orEmpty[T any](list []T) []T {
	if list == nil {
		return []T{}
	}
	return list
}

// encodeBody encodes payload as JSON, inside a form if there are files.
func encodeBody(payload any, files []File) (body []byte, contentType string, err error) {
	body, err = json.Marshal(payload)
	if err != nil || len(files) == 0 {
		return body, jsonType, err
	}
	var buf bytes.Buffer
	form := multipart.NewWriter(&buf)
	if err := form.WriteField("payload_json", string(body)); err != nil {
		return nil, "", err
	}
	for i, f := range files {
		part, err := form.CreateFormFile(fmt.Sprintf("files[%d]", i), f.Name)
		if err != nil {
			return nil, "", err
		}
		if _, err := part.Write(f.Data); err != nil {
			return nil, "", err
		}
	}
	err = form.Close()
	return buf.Bytes(), form.FormDataContentType(), err
}
