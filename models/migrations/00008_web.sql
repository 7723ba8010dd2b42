-- +goose Up
-- API keys, and the web panel's links and sign-ins. Only a secret's SHA-256 is stored.
CREATE TABLE credentials (
    hash       TEXT   NOT NULL PRIMARY KEY,
    guild_id   BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    user_id    BIGINT NOT NULL CHECK (user_id > 0),
    kind       TEXT   NOT NULL CHECK (kind IN ('read', 'write', 'link', 'sign-in')),
    name       TEXT   NOT NULL CHECK ((name <> '') = (kind IN ('read', 'write'))),
    made_at    BIGINT NOT NULL,
    expires_at BIGINT NOT NULL CHECK ((expires_at = 0) = (kind IN ('read', 'write')))
);
CREATE INDEX credentials_guild ON credentials (guild_id);

-- What an edit came through, if not Discord.
ALTER TABLE audit_entries ADD COLUMN via TEXT NOT NULL DEFAULT '';
