-- Every migration runs unchanged on SQLite and PostgreSQL, so times are Unix
-- seconds and rows are numbered per server. Zero stands for "none".

-- +goose Up
CREATE TABLE guilds (
    id         BIGINT PRIMARY KEY CHECK (id > 0),
    version    BIGINT NOT NULL DEFAULT 0 CHECK (version >= 0),
    announced  BIGINT NOT NULL DEFAULT 0 CHECK (announced BETWEEN 0 AND version),
    served_by  BIGINT NOT NULL DEFAULT 0,
    removed_at BIGINT NOT NULL DEFAULT 0
);

-- One table holds every kind of rule, so that one statement reads a whole
-- policy, at one instant.
CREATE TABLE rules (
    guild_id     BIGINT  NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    slot         TEXT    NOT NULL,
    kind         TEXT    NOT NULL,
    subject_kind TEXT    NOT NULL CHECK (subject_kind IN ('', 'role', 'member')),
    subject_id   BIGINT  NOT NULL CHECK ((subject_id > 0) = (subject_kind <> '')),
    pattern      TEXT    NOT NULL,
    scope_id     BIGINT  NOT NULL CHECK (scope_id >= 0),
    rank         INTEGER NOT NULL CHECK (rank BETWEEN 0 AND 10 OR (rank = 11 AND kind = 'suspension')),
    read_rank    INTEGER NOT NULL CHECK (read_rank BETWEEN 0 AND rank),
    effect       TEXT    NOT NULL,
    name         TEXT    NOT NULL CHECK (length(name) <= 100),
    note         TEXT    NOT NULL CHECK (length(note) <= 500),
    case_number  BIGINT  NOT NULL CHECK (case_number >= 0),
    expires_at   BIGINT  NOT NULL CHECK (expires_at >= 0),
    set_by       BIGINT  NOT NULL,
    set_at       BIGINT  NOT NULL,
    PRIMARY KEY (guild_id, slot),
    CONSTRAINT rule_is_whole CHECK (
           (kind = 'rank'         AND name <> '')
        OR (kind = 'assignment'   AND subject_id > 0 AND (expires_at = 0 OR subject_kind = 'member'))
        OR (kind = 'requirement'  AND pattern NOT IN ('', '*'))
        OR (kind = 'override'     AND subject_id > 0 AND pattern <> '' AND effect IN ('allow', 'deny'))
        OR (kind = 'suspension'   AND subject_kind = 'member')
        OR (kind = 'channel'      AND scope_id > 0)
        OR (kind = 'participant'  AND scope_id > 0 AND subject_id > 0)
        OR (kind = 'log_channel'  AND scope_id > 0)
        OR (kind = 'subscription')
    )
);
CREATE UNIQUE INDEX rules_rank_name ON rules (guild_id, name) WHERE kind = 'rank';

CREATE TABLE audit_entries (
    guild_id BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    number   BIGINT NOT NULL CHECK (number > 0),
    actor_id BIGINT NOT NULL,
    action   TEXT   NOT NULL CHECK (action <> ''),
    undoes   BIGINT NOT NULL CHECK (undoes >= 0 AND undoes < number),
    changes  TEXT   NOT NULL,
    made_at  BIGINT NOT NULL,
    PRIMARY KEY (guild_id, number)
);
CREATE INDEX audit_entries_actor ON audit_entries (guild_id, actor_id, number);

CREATE TABLE pending_imports (
    guild_id BIGINT NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    user_id  BIGINT NOT NULL,
    id       BIGINT NOT NULL,
    content  TEXT   NOT NULL,
    PRIMARY KEY (guild_id, user_id)
);

CREATE TABLE jobs (
    guild_id  BIGINT  NOT NULL REFERENCES guilds (id) ON DELETE CASCADE,
    kind      TEXT    NOT NULL CHECK (kind <> ''),
    target_id BIGINT  NOT NULL,
    due_at    BIGINT  NOT NULL,
    failures  INTEGER NOT NULL CHECK (failures >= 0),
    revision  BIGINT  NOT NULL,
    PRIMARY KEY (guild_id, kind, target_id)
);
CREATE INDEX jobs_due ON jobs (due_at);

CREATE TABLE bot_state (
    id          INTEGER PRIMARY KEY CHECK (id = 1),
    maintenance BOOLEAN NOT NULL
);
INSERT INTO bot_state (id, maintenance) VALUES (1, FALSE);

-- SQLite has no NOTIFY, so processes that share a file poll this table.
CREATE TABLE notices (
    guild_id BIGINT PRIMARY KEY,
    sequence BIGINT NOT NULL UNIQUE
);
