-- A case is written before its action is sent to Discord, so it has a state.

-- +goose Up
CREATE TABLE cases (
    guild_id       BIGINT  NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    number         BIGINT  NOT NULL CHECK (number > 0),
    kind           TEXT    NOT NULL CHECK (kind IN
        ('ban', 'unban', 'kick', 'timeout', 'untimeout', 'warn', 'suspend', 'unsuspend', 'report')),
    state          TEXT    NOT NULL CHECK (state IN ('pending', 'done', 'failed')),
    user_id        BIGINT  NOT NULL CHECK (user_id > 0),
    moderator_id   BIGINT  NOT NULL CHECK (moderator_id > 0 OR (moderator_id = 0 AND kind = 'unban')),
    moderator_rank INTEGER NOT NULL CHECK (moderator_rank BETWEEN 0 AND 11),
    channel_id     BIGINT  NOT NULL CHECK (channel_id >= 0),
    reason         TEXT    NOT NULL CHECK (length(reason) <= 1000),
    opened_at      BIGINT  NOT NULL CHECK (opened_at > 0),
    expires_at     BIGINT  NOT NULL CHECK (expires_at = 0 OR (expires_at > 0 AND kind IN ('ban', 'timeout', 'suspend'))),
    earlier_ban    TEXT             CHECK (earlier_ban IS NULL OR kind = 'ban'),
    dm_channel_id  BIGINT  NOT NULL CHECK (dm_channel_id >= 0),
    dm_message_id  BIGINT  NOT NULL CHECK (dm_message_id >= 0),
    edited_by      BIGINT  NOT NULL CHECK (edited_by >= 0),
    edited_at      BIGINT  NOT NULL CHECK ((edited_at > 0) = (edited_by > 0)),
    PRIMARY KEY (guild_id, number)
);
CREATE INDEX cases_user ON cases (guild_id, user_id, number);
CREATE INDEX cases_moderator ON cases (guild_id, moderator_id, number);

CREATE TABLE mod_profiles (
    guild_id BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    user_id  BIGINT NOT NULL CHECK (user_id > 0),
    name     TEXT   NOT NULL CHECK (length(name) BETWEEN 1 AND 80),
    PRIMARY KEY (guild_id, user_id)
);
