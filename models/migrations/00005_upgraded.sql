-- The first release did not read config.yml or .env. Where it has been in use,
-- such a file may be old or somebody else's, and must give nobody any power.

-- +goose Up
ALTER TABLE bot_state ADD COLUMN from_first_release BOOLEAN NOT NULL DEFAULT FALSE;
UPDATE bot_state SET from_first_release = EXISTS (SELECT 1 FROM guilds);
