-- +goose Up
-- Cases gain a kind and may lack a moderator. SQLite cannot alter a CHECK, so the
-- table is made anew.
CREATE TABLE cases_with_history (
    guild_id       BIGINT  NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    number         BIGINT  NOT NULL CHECK (number > 0),
    kind           TEXT    NOT NULL CHECK (kind IN
        ('ban', 'unban', 'kick', 'timeout', 'untimeout', 'warn', 'suspend', 'unsuspend', 'report', 'note')),
    state          TEXT    NOT NULL CHECK (state IN ('pending', 'done', 'failed')),
    user_id        BIGINT  NOT NULL CHECK (user_id > 0),
    moderator_id   BIGINT  NOT NULL CHECK (moderator_id > 0 OR (moderator_id = 0 AND (kind = 'unban' OR source <> ''))),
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

    user_name       TEXT    NOT NULL DEFAULT '',
    moderator_name  TEXT    NOT NULL DEFAULT '',
    source          TEXT    NOT NULL DEFAULT '' CHECK (source IN ('', 'discord', 'tux')),
    source_id       BIGINT  NOT NULL DEFAULT 0,
    notice          TEXT    NOT NULL DEFAULT '' CHECK (notice IN ('', 'sending', 'arrived', 'failed', 'absent')),
    replaces        BIGINT  NOT NULL DEFAULT 0,
    replaced_end    BIGINT  NOT NULL DEFAULT 0,
    active_until    BIGINT  NOT NULL DEFAULT 0,
    ended_outside   BOOLEAN NOT NULL DEFAULT FALSE,
    closure         TEXT    NOT NULL DEFAULT '' CHECK (closure IN ('', 'voided', 'resolved', 'dismissed')),
    closed_by       BIGINT  NOT NULL DEFAULT 0,
    closed_at       BIGINT  NOT NULL DEFAULT 0,
    closing_reason  TEXT    NOT NULL DEFAULT '' CHECK (length(closing_reason) <= 1000),
    message         TEXT,
    post_channel_id BIGINT  NOT NULL DEFAULT 0,
    post_message_id BIGINT  NOT NULL DEFAULT 0,
    PRIMARY KEY (guild_id, number)
);

-- An earlier case counts as silent unless its DM is on record. Every report is open,
-- and a sanction is active unless a later case lifted or replaced it.
INSERT INTO cases_with_history (
    guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at,
    expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, notice, active_until
)
SELECT c.*,
    CASE WHEN dm_message_id > 0 THEN 'arrived' ELSE '' END,
    CASE
        WHEN state <> 'done' OR kind NOT IN ('report', 'ban', 'timeout', 'suspend') THEN 0
        WHEN kind <> 'report' AND EXISTS (
            SELECT 1 FROM cases later
            WHERE later.guild_id = c.guild_id AND later.user_id = c.user_id AND later.number > c.number
                AND later.channel_id = c.channel_id AND later.state = 'done' AND later.kind IN (c.kind, 'un' || c.kind)
        ) THEN 0
        WHEN kind = 'ban' OR expires_at = 0 THEN 1099511627776
        ELSE expires_at
    END
FROM cases c;
DROP TABLE cases;
ALTER TABLE cases_with_history RENAME TO cases;
CREATE INDEX cases_user ON cases (guild_id, user_id, number);
CREATE INDEX cases_moderator ON cases (guild_id, moderator_id, number);
CREATE INDEX cases_kind ON cases (guild_id, kind, number);
CREATE INDEX cases_active ON cases (guild_id, active_until, number);
CREATE UNIQUE INDEX cases_source ON cases (guild_id, source, source_id) WHERE source_id <> 0;

-- A thread has no overwrites, so its lock is Discord's own. Only those that the bot made are here.
CREATE TABLE thread_locks (
    guild_id   BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    thread_id  BIGINT NOT NULL CHECK (thread_id > 0),
    channel_id BIGINT NOT NULL CHECK (channel_id > 0),
    ends_at    BIGINT NOT NULL CHECK (ends_at >= 0),
    PRIMARY KEY (guild_id, thread_id)
);

-- A slowmode that ends by itself, in a channel or a thread.
CREATE TABLE timed_slowmodes (
    guild_id       BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    channel_id     BIGINT NOT NULL CHECK (channel_id > 0),
    seconds        BIGINT NOT NULL CHECK (seconds >= 0),
    former_seconds BIGINT NOT NULL CHECK (former_seconds >= 0),
    ends_at        BIGINT NOT NULL CHECK (ends_at > 0),
    PRIMARY KEY (guild_id, channel_id)
);

-- What Discord has reported of sanctions made outside the bot, until each has its case.
CREATE TABLE outside_events (
    guild_id BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    position BIGINT NOT NULL CHECK (position > 0),
    content  TEXT   NOT NULL,
    PRIMARY KEY (guild_id, position)
);
