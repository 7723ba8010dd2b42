package standin

import (
	"net/http"
	"strings"
)

// endpoint serves one route with the lock held. A nil result is a 204.
type endpoint func(*call) (any, error)

func (s *Server) routes() http.Handler {
	mux := http.NewServeMux()
	for pattern, serve := range map[string]endpoint{
		"GET /gateway":                 s.getGateway,
		"GET /gateway/bot":             s.getGatewayBot,
		"GET /applications/@me":        s.getApplication,
		"GET /oauth2/applications/@me": s.getApplication,

		"GET /users/{user}":                s.getUser,
		"POST /users/@me/channels":         s.openDM,
		"DELETE /users/@me/guilds/{guild}": s.inGuild(0, s.leaveGuild),

		"GET /applications/{application}/commands":                s.listCommands,
		"PUT /applications/{application}/commands":                s.overwriteCommands,
		"GET /applications/{application}/guilds/{guild}/commands": s.listCommands,
		"PUT /applications/{application}/guilds/{guild}/commands": s.overwriteCommands,

		"GET /applications/{application}/guilds/{guild}/commands/permissions":           s.listCommandPermissions,
		"GET /applications/{application}/guilds/{guild}/commands/{command}/permissions": s.getCommandPermissions,
		"PUT /applications/{application}/guilds/{guild}/commands/{command}/permissions": putCommandPermissions,

		"POST /interactions/{interaction}/{token}/callback":         s.callback,
		"POST /webhooks/{application}/{token}":                      s.inWebhook(s.followUp),
		"GET /webhooks/{application}/{token}/messages/{message}":    s.inWebhook(s.getResponse),
		"PATCH /webhooks/{application}/{token}/messages/{message}":  s.inWebhook(s.editResponse),
		"DELETE /webhooks/{application}/{token}/messages/{message}": s.inWebhook(s.deleteResponse),

		"GET /guilds/{guild}":                   s.inGuild(0, s.getGuild),
		"GET /guilds/{guild}/audit-logs":        s.inGuild(ViewAuditLog, s.listAuditLog),
		"GET /guilds/{guild}/roles":             s.inGuild(0, s.listRoles),
		"GET /guilds/{guild}/channels":          s.inGuild(0, s.listChannels),
		"GET /guilds/{guild}/members":           s.inGuild(0, s.listMembers),
		"GET /guilds/{guild}/members/search":    s.inGuild(0, searchMembers),
		"GET /guilds/{guild}/members/{user}":    s.inGuild(0, s.getMember),
		"PATCH /guilds/{guild}/members/{user}":  s.inGuild(ModerateMembers, s.timeOutMember),
		"DELETE /guilds/{guild}/members/{user}": s.inGuild(KickMembers, s.kickMember),
		"GET /guilds/{guild}/bans/{user}":       s.inGuild(BanMembers, s.getBan),
		"PUT /guilds/{guild}/bans/{user}":       s.inGuild(BanMembers, s.putBan),
		"DELETE /guilds/{guild}/bans/{user}":    s.inGuild(BanMembers, s.deleteBan),

		"GET /channels/{channel}":                            s.inChannel(0, s.getChannel),
		"PATCH /channels/{channel}":                          s.changingChannel(0, s.editChannel),
		"PUT /channels/{channel}/permissions/{overwrite}":    s.changingChannel(ManageRoles, s.putOverwrite),
		"DELETE /channels/{channel}/permissions/{overwrite}": s.changingChannel(ManageRoles, s.removeOverwrite),
		"GET /channels/{channel}/messages":                   s.inChannel(0, s.listMessages),
		"POST /channels/{channel}/messages":                  s.inChannel(0, s.createMessage),
		"POST /channels/{channel}/messages/bulk-delete":      s.inChannel(ManageMessages, s.bulkDelete),
		"GET /channels/{channel}/messages/{message}":         s.inChannel(ReadMessageHistory, s.getMessage),
		"PATCH /channels/{channel}/messages/{message}":       s.inChannel(0, s.editMessage),
		"DELETE /channels/{channel}/messages/{message}":      s.inChannel(0, s.removeMessage),
	} {
		method, route, _ := strings.Cut(pattern, " ")
		if route != "/gateway" && !strings.Contains(route, "{token}") {
			serve = s.authorized(serve)
		}
		mux.Handle(method+" /api/{version}"+route, s.rest(route, serve))
	}
	mux.Handle("GET /attachments/{channel}/{attachment}/{name}", s.rest("/attachments/{channel}/{attachment}/{name}", s.download))
	mux.HandleFunc("GET /{$}", s.serveGateway)
	mux.Handle("/", s.rest("", func(*call) (any, error) { return nil, errUnknownRoute }))
	return mux
}

func (s *Server) authorized(next endpoint) endpoint {
	return func(c *call) (any, error) {
		if c.Header.Get("Authorization") != "Bot "+s.opts.Token || s.rates.tokenReset {
			return nil, errUnauthorized
		}
		return next(c)
	}
}
