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
