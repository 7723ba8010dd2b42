-- +goose Up
-- What an overwrite's bits were before the bot changed them. Discord keeps no
-- such record, so a row is stored before the change and outlives it.
CREATE TABLE baselines (
    guild_id   BIGINT  NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    channel_id BIGINT  NOT NULL CHECK (channel_id > 0),
    subject_id BIGINT  NOT NULL CHECK (subject_id > 0),
    is_member  BOOLEAN NOT NULL,
    existed    BOOLEAN NOT NULL,
    held       BIGINT  NOT NULL CHECK (held > 0),
    allowed    BIGINT  NOT NULL,
    denied     BIGINT  NOT NULL,
    absent     BOOLEAN NOT NULL,
    PRIMARY KEY (guild_id, channel_id, subject_id),
    CONSTRAINT baseline_is_of_held_bits CHECK ((allowed | denied | held) = held)
);

CREATE TABLE locks (
    guild_id   BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    channel_id BIGINT NOT NULL CHECK (channel_id > 0),
    locker_id  BIGINT NOT NULL CHECK (locker_id > 0),
    ends_at    BIGINT NOT NULL CHECK (ends_at >= 0),
    roles      TEXT   NOT NULL,
    PRIMARY KEY (guild_id, channel_id)
);

CREATE TABLE stuck_channels (
    guild_id   BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    channel_id BIGINT NOT NULL CHECK (channel_id > 0),
    PRIMARY KEY (guild_id, channel_id)
);
