# rankgate on PostgreSQL. Put DISCORD_TOKEN and POSTGRES_PASSWORD in a .env file
# beside this one, then run: docker compose up --build --detach
name: rankgate

services:
  bot:
    build:
      context: .
      args:
        VERSION: ${VERSION:-dev}
    environment:
      DISCORD_TOKEN: ${DISCORD_TOKEN:?set DISCORD_TOKEN in .env}
      DATABASE_URL: postgres://rankgate@postgres/rankgate?sslmode=disable
      # Outside the URL, a password needs no percent-encoding.
      PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped
    # The bot gives running commands a minute to finish.
    stop_grace_period: 75s
    read_only: true
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: rankgate
      POSTGRES_DB: rankgate
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers on the socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, rankgate]
      interval: 5s
      timeout: 3s
      retries: 5
      start_period: 1m
    restart: unless-stopped

volumes:
  postgres:
