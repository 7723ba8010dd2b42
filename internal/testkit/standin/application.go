package standin

import (
	"slices"

	"github.com/rankgate/rankgate/internal/snowflake"
)

// launchActivity is the handler with which Discord answers an Entry Point
// command itself.
const launchActivity = 2

// SetInteractionsEndpoint sets the application's Interactions Endpoint URL, or
// clears it if url is empty. While it is set, no interaction comes over the
// gateway, and each fails at once with ErrNoResponse: the URL is never called.
func (s *Server) SetInteractionsEndpoint(url string) {
	defer s.write()()
	s.endpointURL = url
}

// AddEntryPoint adds the global command that Discord makes for an application
// with Activities, and returns its ID. A bulk overwrite must then include it.
// It panics if there is one already.
func (s *Server) AddEntryPoint(name string) snowflake.ID {
	defer s.write()()
	if slices.ContainsFunc(s.commands[0], Command.isEntryPoint) {
		panic("standin: the application has an Entry Point command already")
	}
	id := s.newID()
	s.commands[0] = append(s.commands[0], Command{
		ID: id, Application: s.bot, Type: entryPointCommand,
		Name: name, Description: "Launch an activity", Handler: launchActivity,
	})
	return id
}

func (c Command) isEntryPoint() bool { return c.Type == entryPointCommand }

// registered reports whether there is any command besides the Entry Point.
func (s *Server) registered() bool {
	for _, list := range s.commands {
		if slices.ContainsFunc(list, func(c Command) bool { return !c.isEntryPoint() }) {
			return true
		}
	}
	return false
}

// getApplication names, for a team, a placeholder user as the owner, as Discord
// does; the real one is the team's owner_user_id.
func (s *Server) getApplication(*call) (any, error) {
	bot, owner := s.users[s.bot].User, s.users[s.owner].User
	app := object{"id": s.bot, "name": bot.Name, "bot": bot, "owner": owner, "team": nil, "interactions_endpoint_url": nil}
	if s.endpointURL != "" {
		app["interactions_endpoint_url"] = s.endpointURL
	}
	if s.opts.Team {
		const accepted = 2
		team := s.bot - 1
		app["owner"] = User{ID: team, Name: "team" + team.String()}
		app["team"] = object{"id": team, "name": "Team", "owner_user_id": owner.ID, "members": []object{
			{"team_id": team, "user": owner, "role": "admin", "membership_state": accepted},
		}}
	}
	return app, nil
}
