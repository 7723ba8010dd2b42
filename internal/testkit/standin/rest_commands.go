package standin

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/rankgate/rankgate/internal/snowflake"
)

func (s *Server) commandScope(c *call) (guild snowflake.ID, err error) {
	if c.id("application") != s.bot {
		return 0, errMissingAccess
	}
	if c.PathValue("guild") != "" && !s.peek(c.id("guild")).hasCommands() {
		return 0, errMissingAccess
	}
	return c.id("guild"), nil
}

func (s *Server) listCommands(c *call) (any, error) {
	guild, err := s.commandScope(c)
	return orEmpty(s.commands[guild]), err
}

func (s *Server) overwriteCommands(c *call) (any, error) {
	guild, err := s.commandScope(c)
	if err != nil {
		return nil, err
	}
	var list []Command
	if err := c.decode(&list); err != nil {
		return nil, err
	}
	var f form
	created := 0
	for i := range list {
		cmd := &list[i]
		cmd.Application, cmd.Guild, cmd.Type = s.bot, guild, cmp.Or(cmd.Type, slashCommand)
		f.command(*cmd)
		if old := s.command(guild, cmd.Type, cmd.Name); old != nil {
			cmd.ID = old.ID
		} else {
			cmd.ID = s.newID()
			created++
		}
	}
	f.commandCounts(list, guild)
	f.unique("command", each(list, func(c Command) string { return fmt.Sprintf("%s (type %d)", c.Name, c.Type) }))
	if err := f.err(); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(s.commands[guild], Command.isEntryPoint) && !slices.ContainsFunc(list, Command.isEntryPoint) {
		return nil, errEntryPoint
	}
	today := s.rates.creations[guild]
	if today.add(s.now(), 24*time.Hour, created) > 200 && !s.opts.Unlimited {
		return nil, errDailyCommands
	}
	s.rates.creations[guild] = today
	if s.commands[guild] = list; len(list) == 0 {
		delete(s.commands, guild)
	}
	return orEmpty(list), nil
}
