package panel

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/rankgate/rankgate/internal/app"
	"github.com/rankgate/rankgate/internal/snowflake"
	"github.com/rankgate/rankgate/internal/text/phrase"
	"github.com/rankgate/rankgate/internal/web/serving"
	"github.com/rankgate/rankgate/permissions"
)

// formOf returns what was posted, or else the query.
func formOf(w http.ResponseWriter, r *http.Request) (url.Values, error) {
	encoded := r.URL.RawQuery
	if r.Method == http.MethodPost {
		body, err := serving.Body(w, r)
		if err != nil {
			return nil, err
		}
		encoded = string(body)
	}
	form, err := url.ParseQuery(encoded)
	if err != nil {
		return nil, serving.NewProblem(http.StatusBadRequest, "That form or address cannot be read.")
	}
	return form, nil
}

func (r *request) text(name string) string { return strings.TrimSpace(r.form.Get(name)) }

// number reads a field that the panel itself filled in, and a bad one as zero.
func (r *request) number(name string) int64 {
	n, _ := strconv.ParseInt(r.text(name), 10, 64)
	return n
}

// id reads an ID or a mention. An empty field is zero.
func (r *request) id(name string) (permissions.ID, error) {
	typed := r.text(name)
	id := snowflake.From(strings.Trim(typed, "<@!&#>"))
	if id == 0 && typed != "" {
		return 0, app.Errorf("“%s” is not an ID. In Discord, turn on Developer Mode, right-click the member and choose Copy User ID.", phrase.Quote(typed, 40))
	}
	return id, nil
}

// option is an entry of a select.
type option struct {
	Value, Label string
	Selected     bool
}

// places lists the whole server, and the channels and categories that the actor can see.
func (r *request) places(chosen permissions.ID) []option {
	options, plain := []option{{Label: "The whole server"}}, r.names.Plain()
	for _, channel := range r.Actor.Server.Channels {
		if !r.names.Hidden(channel.ID) {
			options = append(options, option{channel.ID.String(), plain.Channel(channel.ID), channel.ID == chosen})
		}
	}
	return options
}

// rankOptions lists the ranks that can be given.
func (r *request) rankOptions() (options []option) {
	for _, name := range permissions.Rules[permissions.RankName](r.Actor.Policy) {
		if name.Rank > 0 {
			number := strconv.Itoa(int(name.Rank))
			options = append(options, option{Value: number, Label: number + " · " + phrase.Name(name.Name, 50)})
		}
	}
	return options
}
