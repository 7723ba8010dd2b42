-- +goose Up
-- Which of a baseline's permissions the bot may itself have made stricter. Any other
-- that is found stricter was changed by hand, and becomes the baseline.
ALTER TABLE baselines ADD COLUMN withdrawn BIGINT NOT NULL DEFAULT 0;
ALTER TABLE baselines ADD COLUMN imposed BIGINT NOT NULL DEFAULT 0;
-- In the row of @everyone: the permissions whose baseline is known for every
-- overwrite of the channel, so that one without a row had neither allow nor deny.
ALTER TABLE baselines ADD COLUMN channel_wide BIGINT NOT NULL DEFAULT 0;

-- Earlier rows hold only what the bot changed. It denied nothing to a role but @everyone.
UPDATE baselines SET withdrawn = allowed;
UPDATE baselines SET imposed = held - denied WHERE is_member OR subject_id = guild_id;

-- An edit that waits for Confirm, and is too long for a custom ID.
CREATE TABLE pending_edits (
    guild_id     BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    user_id      BIGINT NOT NULL CHECK (user_id > 0),
    confirmation TEXT   NOT NULL,
    content      TEXT   NOT NULL,
    made_at      BIGINT NOT NULL,
    PRIMARY KEY (guild_id, user_id, confirmation)
);
