-- +goose Up
-- Rules gain three kinds. SQLite cannot alter a CHECK, so the table is made anew.
CREATE TABLE rules_with_staff (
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
        OR (kind = 'appointment'  AND scope_id > 0 AND subject_kind = 'member' AND effect IN ('owner', 'helper', 'participant'))
        OR (kind = 'channel_mode' AND scope_id > 0 AND effect IN ('restricted', 'secret'))
        OR (kind = 'log_channel'  AND scope_id > 0)
        OR (kind = 'appeal'       AND note <> '')
        OR (kind = 'subscription')
    )
);
INSERT INTO rules_with_staff SELECT * FROM rules;
DROP TABLE rules;
ALTER TABLE rules_with_staff RENAME TO rules;
CREATE UNIQUE INDEX rules_rank_name ON rules (guild_id, name) WHERE kind = 'rank';
