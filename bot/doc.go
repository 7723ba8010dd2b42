// Package bot runs a Discord bot whose every interaction passes the permission gate.
//
// Make a [Bot], add modules of commands, and run it:
//
//	b, err := bot.New(ctx, cfg, slog.Default())
//	...
//	defer b.Close()
//	err = b.Add(bot.Module{Name: "fun", Commands: []bot.Command{{
//		Path:        "roll",
//		Description: "Roll a die",
//		Run:         bot.RequiresCommandPermission(roll),
//	}}})
//	...
//	err = b.Run(ctx)
//
// A command is refused until a server's admins give it a rank. They do that in
// /config, which package commands adds. A bot that has a discordgo session of its own
// calls [Bot.Attach] in place of Run. Package gatetest runs either kind in a test.
package bot
