package cli

import (
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

func healthcheckCommand() *cobra.Command {
	return &cobra.Command{
		Use: "healthcheck", Short: "Exit with 0 if the bot at http.listen is ready", Args: cobra.NoArgs,
		RunE: healthcheck,
	}
}

func healthcheck(cmd *cobra.Command, _ []string) error {
	cfg, _, err := loadSettings(cmd, unopened{})
	if err != nil {
		return err
	}
	host, port, err := net.SplitHostPort(cfg.HTTP.Listen)
	if err != nil {
		return errors.New("http.listen is off: set it, for the bot and for this command, to an address such as 127.0.0.1:8080")
	}
	if host == "" || net.ParseIP(host).IsUnspecified() {
		host = "127.0.0.1"
	}
	request, err := http.NewRequestWithContext(cmd.Context(), http.MethodGet, "http://"+net.JoinHostPort(host, port)+"/readyz", nil)
	if err != nil {
		return err
	}
	client := http.Client{Timeout: 4 * time.Second, Transport: &http.Transport{}} // through no proxy
	response, err := client.Do(request)
	if err != nil {
		return fmt.Errorf("the bot does not answer: %w", err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		problems, _ := io.ReadAll(io.LimitReader(response.Body, 4096))
		return fmt.Errorf("the bot is not ready: %s", strings.ReplaceAll(strings.TrimSpace(string(problems)), "\n", "; "))
	}
	say(cmd, "ready")
	return nil
}
