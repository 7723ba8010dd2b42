-- The columns of Tux's tables that matter to the import. Foreign keys and
-- checks are left out, so that tests can plant rows that break them.
CREATE TABLE guild (id BIGINT PRIMARY KEY);
CREATE TABLE permission_ranks (
    id          BIGSERIAL PRIMARY KEY,
    guild_id    BIGINT NOT NULL,
    rank        INTEGER NOT NULL,
    name        VARCHAR(100) NOT NULL,
    description VARCHAR(500),
    UNIQUE (guild_id, rank),
    UNIQUE (guild_id, name)
);
CREATE TABLE permission_assignments (
    id                 BIGSERIAL PRIMARY KEY,
    guild_id           BIGINT NOT NULL,
    permission_rank_id BIGINT NOT NULL,
    role_id            BIGINT NOT NULL,
    UNIQUE (guild_id, role_id)
);
CREATE TABLE permission_commands (
    id            BIGSERIAL PRIMARY KEY,
    guild_id      BIGINT NOT NULL,
    command_name  VARCHAR(200) NOT NULL,
    required_rank INTEGER NOT NULL,
    UNIQUE (guild_id, command_name)
);
CREATE TABLE guild_config (
    id            BIGINT PRIMARY KEY,
    mod_log_id    BIGINT,
    report_log_id BIGINT,
    jail_role_id  BIGINT
);
CREATE TYPE case_type_enum AS ENUM (
    'BAN', 'UNBAN', 'HACKBAN', 'TEMPBAN', 'KICK', 'TIMEOUT', 'UNTIMEOUT', 'WARN',
    'JAIL', 'UNJAIL', 'SNIPPETBAN', 'SNIPPETUNBAN', 'POLLBAN', 'POLLUNBAN'
);
CREATE TABLE cases (
    id                BIGSERIAL PRIMARY KEY,
    guild_id          BIGINT NOT NULL DEFAULT 1,
    case_number       BIGINT,
    case_type         case_type_enum,
    case_reason       TEXT NOT NULL DEFAULT 'spam',
    case_moderator_id BIGINT NOT NULL DEFAULT 7,
    case_user_id      BIGINT NOT NULL,
    case_status       BOOLEAN NOT NULL DEFAULT TRUE,
    case_processed    BOOLEAN NOT NULL DEFAULT FALSE,
    case_expires_at   TIMESTAMP,
    created_at        TIMESTAMP DEFAULT (now() AT TIME ZONE 'UTC')
);
