package rest

import "strings"

// route is what the rate limits and error messages know about a request.
type route struct {
	name  string // such as "DELETE /channels/:id/messages/:id"
	major string // the server, channel or webhook that has its own limits, if any
	token string // the secret in the path of an interaction or a webhook
}

// parseRoute reads a path that starts after the API's version.
func parseRoute(method, path string) route {
	path, _, _ = strings.Cut(path, "?")
	var r route
	parts := strings.Split(strings.TrimPrefix(path, "/"), "/")
	for i, part := range parts {
		switch {
		case i == 2 && (parts[0] == "interactions" || parts[0] == "webhooks"):
			r.token, parts[i] = part, ":token"
		case i > 0 && parts[i-1] == "reactions":
			parts[i] = ":emoji"
		case part != "" && strings.Trim(part, "0123456789") == "":
			parts[i] = ":id"
			if i > 0 && r.major == "" && isMajor(parts[i-1]) {
				r.major = part
			}
		}
	}
	r.name = method + " /" + strings.Join(parts, "/")
	return r
}

func isMajor(kind string) bool { return kind == "guilds" || kind == "channels" || kind == "webhooks" }

// exempt reports whether the route is outside the bot's own rate limits. Its
// limit belongs to a short-lived token, and is not worth remembering.
func (r route) exempt() bool { return r.token != "" }
