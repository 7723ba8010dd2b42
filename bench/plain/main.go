// Plain is the peer of the /ping measurement: a discordgo bot with no gate and
// the default state. Its arguments are a stand-in's origin and token.
package main

import (
	"log"
	"net/http"
	"net/url"
	"os"

	"github.com/bwmarrin/discordgo"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: plain ORIGIN TOKEN")
	}
	log.Fatal(run(os.Args[1], os.Args[2]))
}

// run serves until the process is ended.
func run(origin, token string) error {
	standIn, err := url.Parse(origin)
	if err != nil {
		return err
	}
	session, err := discordgo.New("Bot " + token)
	if err != nil {
		return err
	}
	// As many idle connections as rankgate keeps. With net/http's two, this bot
	// would spend its time dialling.
	session.Client.Transport = redirect{standIn, &http.Transport{MaxIdleConnsPerHost: 256}}
	session.AddHandler(pong)
	if err := session.Open(); err != nil {
		return err
	}
	ping := &discordgo.ApplicationCommand{Name: "ping", Description: "Check that the bot is answering"}
	if _, err := session.ApplicationCommandBulkOverwrite(session.State.User.ID, "", []*discordgo.ApplicationCommand{ping}); err != nil {
		return err
	}
	select {}
}

func pong(session *discordgo.Session, event *discordgo.InteractionCreate) {
	err := session.InteractionRespond(event.Interaction, &discordgo.InteractionResponse{
		Type: discordgo.InteractionResponseChannelMessageWithSource,
		Data: &discordgo.InteractionResponseData{Content: "Pong!", Flags: discordgo.MessageFlagsEphemeral},
	})
	if err != nil {
		log.Print(err)
	}
}

// redirect sends every request to one origin.
type redirect struct {
	to   *url.URL
	next http.RoundTripper
}

func (r redirect) RoundTrip(in *http.Request) (*http.Response, error) {
	out, address := *in, *in.URL
	address.Scheme, address.Host = r.to.Scheme, r.to.Host
	out.URL, out.Host = &address, r.to.Host
	return r.next.RoundTrip(&out)
}
