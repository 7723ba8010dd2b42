# rankgate's settings, each at its default. Copy this file to config.yaml in the
# folder that the bot runs in, or name it with --config. Only a token is needed.
#
# The environment wins over this file: discord.api_url is RANKGATE_DISCORD_API_URL,
# and lists are comma-separated there. An empty value counts as not given.
# What neither gives is taken from config.yml, then from .env, if they exist.

discord:
  # The bot's token, from the Bot page of your application at
  # https://discord.com/developers/applications. DISCORD_TOKEN sets it too.
  token: ""

  # A file that holds the token, such as /run/secrets/discord_token.
  # Set this or token, not both.
  token_file: ""

  # Where /api/v... requests go: Discord, a rate-limit proxy or a stand-in.
  # Only a scheme and a host. The gateway's address comes from its answer.
  api_url: https://discord.com

  # A server's ID. If set, commands are registered in that server only.
  dev_guild: ""

bot:
  # IDs of the users who pass every gate and may run /owner, such as
  # [123456789012345678]. If empty: the application's owner, or its team's owner.
  owners: []

  # IDs of the users who bypass the gate in every server, but cannot run /owner.
  sysadmins: []

  # If true, serve only servers that an owner has activated with
  # /owner subscription.
  require_subscription: false

database:
  # The path of a SQLite file, which is created if missing, or a URL such as
  # postgres://user:password@host/rankgate. DATABASE_URL sets it too.
  url: rankgate.db

cache:
  # How long a server's rules are kept in memory, such as 90s, 5m or 1h.
  # An edit does not wait for this: it applies at once.
  ttl: 5m

shards:
  # How many shards there are over all processes. 0 takes Discord's advice.
  count: 0

  # The shards that this process runs, counted from 0, such as [0, 1].
  # Needs count. If empty: all of them.
  ids: []

http:
  # Where to serve /healthz, /readyz and /metrics: 127.0.0.1:8080 for this
  # machine alone, ":8080" for every address, or off.
  listen: "off"

web:
  # Where to serve the HTTP API and the web panel, such as 127.0.0.1:8081, or
  # off. Keep it apart from http.listen, which asks for no key.
  listen: "off"

  # The address that browsers use, such as https://gate.example.org. It must be
  # https, except on loopback. If empty: that of listen, if it is on loopback.
  url: ""

  # Lets a program ask for decisions in every server, and nothing else. Make
  # one with: openssl rand -hex 32
  check_token: ""

external:
  # Commands that another program enforces, such as [music.play, music.skip].
  # Admins configure them like any other.
  commands: []

log:
  # The least severe level that is written: debug, info, warn or error.
  level: info

  # text, or json for a log collector.
  format: text
