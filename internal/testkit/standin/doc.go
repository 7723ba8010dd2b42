// Package standin plays Discord for a bot: it speaks the gateway and the REST
// API on loopback, refuses what Discord refuses, and lets its caller shape the
// servers and act as their members. It follows Discord's documentation, and
// shares no permission code with the bot, so it can judge what the bot did.
//
// Tests start it with standintest.New, anything else with [Start]:
//
//	discord := standintest.New(t, standin.Options{})
//	guild := discord.AddGuild(standin.Guild{Name: "Gophers"})
//	mods := discord.AddRole(guild.ID, standin.Role{Name: "Mods", Permissions: standin.BanMembers})
//	general := discord.AddChannel(guild.ID, standin.Channel{Name: "general"})
//	mod := discord.Join(guild.ID, "mod", mods)
//
//	// Start the bot with discord.URL() and discord.Token(), then:
//	err := discord.WaitReady(ctx)
//	owner := discord.As(guild.Owner, general)
//	reply, err := owner.Run(ctx, "config roles", standin.Args{"role": mods, "rank": "3"})
//	reply, err = reply.Click(ctx, "Undo")
//	reply, err = discord.As(mod, general).Run(ctx, "config audit", nil)
//	fmt.Println(reply.Text(), reply.Footer())
//
// # Shaping the world
//
// Methods such as [Server.AddRole] and [Server.SetOverwrite] do what a person
// would do in Discord's settings, before or after the bot connects, and send
// the events that Discord would. They panic on an ID that names nothing, which
// is a mistake in the calling program.
//
// A channel that the bot cannot view reaches it disguised over the gateway, and
// is left out of the channel list. Interactions and snapshots show it in full.
//
// # Reading it back
//
// Methods such as [Server.Member] and [Server.Messages] return snapshots, which
// never change afterwards and must be treated as read-only. An unknown ID gives
// an empty one. [Server.WaitFor] waits for a condition on them.
//
// # Acting as a user
//
// An [Actor] runs commands, and a [Reply] leads on to clicks, selections and
// modals. They return errors, and give up after [Options.Timeout].
//
// # Faults
//
// [Server.Inject] fails or holds REST requests. [Server.FailHandshakes],
// [Server.DropConnections] and their neighbours disturb the gateway.
// [Server.HoldEvents] keeps events and interactions back for a resume to replay.
//
// Everything is safe for concurrent use.
package standin
