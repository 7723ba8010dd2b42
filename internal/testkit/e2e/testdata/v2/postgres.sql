--
-- PostgreSQL database dump
--



SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

SET default_tablespace = '';

SET default_table_access_method = heap;

--
-- Name: audit_entries; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.audit_entries (
    guild_id bigint NOT NULL,
    number bigint NOT NULL,
    actor_id bigint NOT NULL,
    action text NOT NULL,
    undoes bigint NOT NULL,
    changes text NOT NULL,
    made_at bigint NOT NULL,
    via text DEFAULT ''::text NOT NULL,
    CONSTRAINT audit_entries_action_check CHECK ((action <> ''::text)),
    CONSTRAINT audit_entries_check CHECK (((undoes >= 0) AND (undoes < number))),
    CONSTRAINT audit_entries_number_check CHECK ((number > 0))
);


--
-- Name: baselines; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.baselines (
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    subject_id bigint NOT NULL,
    is_member boolean NOT NULL,
    existed boolean NOT NULL,
    held bigint NOT NULL,
    allowed bigint NOT NULL,
    denied bigint NOT NULL,
    absent boolean NOT NULL,
    withdrawn bigint DEFAULT 0 NOT NULL,
    imposed bigint DEFAULT 0 NOT NULL,
    channel_wide bigint DEFAULT 0 NOT NULL,
    CONSTRAINT baseline_is_of_held_bits CHECK ((((allowed | denied) | held) = held)),
    CONSTRAINT baselines_channel_id_check CHECK ((channel_id > 0)),
    CONSTRAINT baselines_held_check CHECK ((held > 0)),
    CONSTRAINT baselines_subject_id_check CHECK ((subject_id > 0))
);


--
-- Name: bot_state; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.bot_state (
    id integer NOT NULL,
    maintenance boolean NOT NULL,
    from_first_release boolean DEFAULT false NOT NULL,
    CONSTRAINT bot_state_id_check CHECK ((id = 1))
);


--
-- Name: cases; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.cases (
    guild_id bigint NOT NULL,
    number bigint NOT NULL,
    kind text NOT NULL,
    state text NOT NULL,
    user_id bigint NOT NULL,
    moderator_id bigint NOT NULL,
    moderator_rank integer NOT NULL,
    channel_id bigint NOT NULL,
    reason text NOT NULL,
    opened_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    earlier_ban text,
    dm_channel_id bigint NOT NULL,
    dm_message_id bigint NOT NULL,
    edited_by bigint NOT NULL,
    edited_at bigint NOT NULL,
    user_name text DEFAULT ''::text NOT NULL,
    moderator_name text DEFAULT ''::text NOT NULL,
    source text DEFAULT ''::text NOT NULL,
    source_id bigint DEFAULT 0 NOT NULL,
    notice text DEFAULT ''::text NOT NULL,
    replaces bigint DEFAULT 0 NOT NULL,
    replaced_end bigint DEFAULT 0 NOT NULL,
    active_until bigint DEFAULT 0 NOT NULL,
    ended_outside boolean DEFAULT false NOT NULL,
    closure text DEFAULT ''::text NOT NULL,
    closed_by bigint DEFAULT 0 NOT NULL,
    closed_at bigint DEFAULT 0 NOT NULL,
    closing_reason text DEFAULT ''::text NOT NULL,
    message text,
    post_channel_id bigint DEFAULT 0 NOT NULL,
    post_message_id bigint DEFAULT 0 NOT NULL,
    CONSTRAINT cases_with_history_channel_id_check CHECK ((channel_id >= 0)),
    CONSTRAINT cases_with_history_check CHECK (((moderator_id > 0) OR ((moderator_id = 0) AND ((kind = 'unban'::text) OR (source <> ''::text))))),
    CONSTRAINT cases_with_history_check1 CHECK (((expires_at = 0) OR ((expires_at > 0) AND (kind = ANY (ARRAY['ban'::text, 'timeout'::text, 'suspend'::text]))))),
    CONSTRAINT cases_with_history_check2 CHECK (((earlier_ban IS NULL) OR (kind = 'ban'::text))),
    CONSTRAINT cases_with_history_check3 CHECK (((edited_at > 0) = (edited_by > 0))),
    CONSTRAINT cases_with_history_closing_reason_check CHECK ((length(closing_reason) <= 1000)),
    CONSTRAINT cases_with_history_closure_check CHECK ((closure = ANY (ARRAY[''::text, 'voided'::text, 'resolved'::text, 'dismissed'::text]))),
    CONSTRAINT cases_with_history_dm_channel_id_check CHECK ((dm_channel_id >= 0)),
    CONSTRAINT cases_with_history_dm_message_id_check CHECK ((dm_message_id >= 0)),
    CONSTRAINT cases_with_history_edited_by_check CHECK ((edited_by >= 0)),
    CONSTRAINT cases_with_history_kind_check CHECK ((kind = ANY (ARRAY['ban'::text, 'unban'::text, 'kick'::text, 'timeout'::text, 'untimeout'::text, 'warn'::text, 'suspend'::text, 'unsuspend'::text, 'report'::text, 'note'::text]))),
    CONSTRAINT cases_with_history_moderator_rank_check CHECK (((moderator_rank >= 0) AND (moderator_rank <= 11))),
    CONSTRAINT cases_with_history_notice_check CHECK ((notice = ANY (ARRAY[''::text, 'sending'::text, 'arrived'::text, 'failed'::text, 'absent'::text]))),
    CONSTRAINT cases_with_history_number_check CHECK ((number > 0)),
    CONSTRAINT cases_with_history_opened_at_check CHECK ((opened_at > 0)),
    CONSTRAINT cases_with_history_reason_check CHECK ((length(reason) <= 1000)),
    CONSTRAINT cases_with_history_source_check CHECK ((source = ANY (ARRAY[''::text, 'discord'::text, 'tux'::text]))),
    CONSTRAINT cases_with_history_state_check CHECK ((state = ANY (ARRAY['pending'::text, 'done'::text, 'failed'::text]))),
    CONSTRAINT cases_with_history_user_id_check CHECK ((user_id > 0))
);


--
-- Name: credentials; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.credentials (
    hash text NOT NULL,
    guild_id bigint NOT NULL,
    user_id bigint NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    made_at bigint NOT NULL,
    expires_at bigint NOT NULL,
    CONSTRAINT credentials_check CHECK (((name <> ''::text) = (kind = ANY (ARRAY['read'::text, 'write'::text])))),
    CONSTRAINT credentials_check1 CHECK (((expires_at = 0) = (kind = ANY (ARRAY['read'::text, 'write'::text])))),
    CONSTRAINT credentials_kind_check CHECK ((kind = ANY (ARRAY['read'::text, 'write'::text, 'link'::text, 'sign-in'::text]))),
    CONSTRAINT credentials_user_id_check CHECK ((user_id > 0))
);


--
-- Name: guilds; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.guilds (
    id bigint NOT NULL,
    version bigint DEFAULT 0 NOT NULL,
    announced bigint DEFAULT 0 NOT NULL,
    served_by bigint DEFAULT 0 NOT NULL,
    removed_at bigint DEFAULT 0 NOT NULL,
    CONSTRAINT guilds_check CHECK (((announced >= 0) AND (announced <= version))),
    CONSTRAINT guilds_id_check CHECK ((id > 0)),
    CONSTRAINT guilds_version_check CHECK ((version >= 0))
);


--
-- Name: jobs; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.jobs (
    guild_id bigint NOT NULL,
    kind text NOT NULL,
    target_id bigint NOT NULL,
    due_at bigint NOT NULL,
    failures integer NOT NULL,
    revision bigint NOT NULL,
    CONSTRAINT jobs_failures_check CHECK ((failures >= 0)),
    CONSTRAINT jobs_kind_check CHECK ((kind <> ''::text))
);


--
-- Name: locks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.locks (
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    locker_id bigint NOT NULL,
    ends_at bigint NOT NULL,
    roles text NOT NULL,
    CONSTRAINT locks_channel_id_check CHECK ((channel_id > 0)),
    CONSTRAINT locks_ends_at_check CHECK ((ends_at >= 0)),
    CONSTRAINT locks_locker_id_check CHECK ((locker_id > 0))
);


--
-- Name: mod_profiles; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.mod_profiles (
    guild_id bigint NOT NULL,
    user_id bigint NOT NULL,
    name text NOT NULL,
    CONSTRAINT mod_profiles_name_check CHECK (((length(name) >= 1) AND (length(name) <= 80))),
    CONSTRAINT mod_profiles_user_id_check CHECK ((user_id > 0))
);


--
-- Name: notices; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.notices (
    guild_id bigint NOT NULL,
    sequence bigint NOT NULL
);


--
-- Name: outside_events; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.outside_events (
    guild_id bigint NOT NULL,
    "position" bigint NOT NULL,
    content text NOT NULL,
    CONSTRAINT outside_events_position_check CHECK (("position" > 0))
);


--
-- Name: pending_edits; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.pending_edits (
    guild_id bigint NOT NULL,
    user_id bigint NOT NULL,
    confirmation text NOT NULL,
    content text NOT NULL,
    made_at bigint NOT NULL,
    CONSTRAINT pending_edits_user_id_check CHECK ((user_id > 0))
);


--
-- Name: pending_imports; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.pending_imports (
    guild_id bigint NOT NULL,
    user_id bigint NOT NULL,
    id bigint NOT NULL,
    content text NOT NULL
);


--
-- Name: rankgate_migrations; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rankgate_migrations (
    id integer NOT NULL,
    version_id bigint NOT NULL,
    is_applied boolean NOT NULL,
    tstamp timestamp without time zone DEFAULT now() NOT NULL
);


--
-- Name: rankgate_migrations_id_seq; Type: SEQUENCE; Schema: public; Owner: -
--

ALTER TABLE public.rankgate_migrations ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.rankgate_migrations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);


--
-- Name: rules; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.rules (
    guild_id bigint NOT NULL,
    slot text NOT NULL,
    kind text NOT NULL,
    subject_kind text NOT NULL,
    subject_id bigint NOT NULL,
    pattern text NOT NULL,
    scope_id bigint NOT NULL,
    rank integer NOT NULL,
    read_rank integer NOT NULL,
    effect text NOT NULL,
    name text NOT NULL,
    note text NOT NULL,
    case_number bigint NOT NULL,
    expires_at bigint NOT NULL,
    set_by bigint NOT NULL,
    set_at bigint NOT NULL,
    CONSTRAINT rule_is_whole CHECK ((((kind = 'rank'::text) AND (name <> ''::text)) OR ((kind = 'assignment'::text) AND (subject_id > 0) AND ((expires_at = 0) OR (subject_kind = 'member'::text))) OR ((kind = 'requirement'::text) AND (pattern <> ALL (ARRAY[''::text, '*'::text]))) OR ((kind = 'override'::text) AND (subject_id > 0) AND (pattern <> ''::text) AND (effect = ANY (ARRAY['allow'::text, 'deny'::text]))) OR ((kind = 'suspension'::text) AND (subject_kind = 'member'::text)) OR ((kind = 'channel'::text) AND (scope_id > 0)) OR ((kind = 'participant'::text) AND (scope_id > 0) AND (subject_id > 0)) OR ((kind = 'appointment'::text) AND (scope_id > 0) AND (subject_kind = 'member'::text) AND (effect = ANY (ARRAY['owner'::text, 'helper'::text, 'participant'::text]))) OR ((kind = 'channel_mode'::text) AND (scope_id > 0) AND (effect = ANY (ARRAY['restricted'::text, 'secret'::text]))) OR ((kind = 'log_channel'::text) AND (scope_id > 0)) OR ((kind = 'appeal'::text) AND (note <> ''::text)) OR (kind = 'subscription'::text))),
    CONSTRAINT rules_with_staff_case_number_check CHECK ((case_number >= 0)),
    CONSTRAINT rules_with_staff_check CHECK (((subject_id > 0) = (subject_kind <> ''::text))),
    CONSTRAINT rules_with_staff_check1 CHECK ((((rank >= 0) AND (rank <= 10)) OR ((rank = 11) AND (kind = 'suspension'::text)))),
    CONSTRAINT rules_with_staff_check2 CHECK (((read_rank >= 0) AND (read_rank <= rank))),
    CONSTRAINT rules_with_staff_expires_at_check CHECK ((expires_at >= 0)),
    CONSTRAINT rules_with_staff_name_check CHECK ((length(name) <= 100)),
    CONSTRAINT rules_with_staff_note_check CHECK ((length(note) <= 500)),
    CONSTRAINT rules_with_staff_scope_id_check CHECK ((scope_id >= 0)),
    CONSTRAINT rules_with_staff_subject_kind_check CHECK ((subject_kind = ANY (ARRAY[''::text, 'role'::text, 'member'::text])))
);


--
-- Name: stuck_channels; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.stuck_channels (
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    CONSTRAINT stuck_channels_channel_id_check CHECK ((channel_id > 0))
);


--
-- Name: thread_locks; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.thread_locks (
    guild_id bigint NOT NULL,
    thread_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    ends_at bigint NOT NULL,
    CONSTRAINT thread_locks_channel_id_check CHECK ((channel_id > 0)),
    CONSTRAINT thread_locks_ends_at_check CHECK ((ends_at >= 0)),
    CONSTRAINT thread_locks_thread_id_check CHECK ((thread_id > 0))
);


--
-- Name: timed_slowmodes; Type: TABLE; Schema: public; Owner: -
--

CREATE TABLE public.timed_slowmodes (
    guild_id bigint NOT NULL,
    channel_id bigint NOT NULL,
    seconds bigint NOT NULL,
    former_seconds bigint NOT NULL,
    ends_at bigint NOT NULL,
    CONSTRAINT timed_slowmodes_channel_id_check CHECK ((channel_id > 0)),
    CONSTRAINT timed_slowmodes_ends_at_check CHECK ((ends_at > 0)),
    CONSTRAINT timed_slowmodes_former_seconds_check CHECK ((former_seconds >= 0)),
    CONSTRAINT timed_slowmodes_seconds_check CHECK ((seconds >= 0))
);


--
-- Data for Name: audit_entries; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 1, 794354201395200002, 'subscription', 0, '[{"after":{"kind":"subscription","expires_at":4951346582}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000002, 1, 794354201395200002, 'subscription', 0, '[{"after":{"kind":"subscription"}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 2, 0, 'import', 0, '[{"after":{"kind":"requirement","pattern":"channel","rank":3}},{"after":{"kind":"requirement","pattern":"config","rank":5}},{"after":{"kind":"requirement","pattern":"moderation","rank":3}},{"before":{"kind":"rank","rank":1,"name":"Trusted","note":"Members who have earned a little more"}},{"before":{"kind":"rank","rank":2,"name":"Junior Moderator","note":"Warns, times out and tidies up"},"after":{"kind":"rank","rank":2,"name":"Helper"}},{"before":{"kind":"rank","rank":3,"name":"Moderator","note":"Also kicks, bans and locks channels"},"after":{"kind":"rank","rank":3,"name":"Moderator"}},{"before":{"kind":"rank","rank":4,"name":"Senior Moderator","note":"Oversees the moderators"}},{"before":{"kind":"rank","rank":5,"name":"Administrator","note":"Decides who may do what"},"after":{"kind":"rank","rank":5,"name":"Admin"}},{"before":{"kind":"rank","rank":6,"name":"Head Administrator","note":"Oversees the administrators"}},{"before":{"kind":"rank","rank":7,"name":"Server Owner","note":"Runs the server"}},{"after":{"kind":"assignment","subject_kind":"role","subject_id":"710000000000000002","rank":3}},{"after":{"kind":"assignment","subject_kind":"role","subject_id":"710000000000000003","rank":5}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 3, 794354201395200003, 'ranks', 0, '[{"after":{"kind":"rank","rank":10,"name":"Älteste ☕","note":"It''s \"theirs\""}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 4, 794354201395200003, 'roles', 0, '[{"after":{"kind":"assignment","subject_kind":"role","subject_id":"710000000000000001","rank":3}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 5, 794354201395200003, 'roles', 4, '[{"before":{"kind":"assignment","subject_kind":"role","subject_id":"710000000000000001","rank":3}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 6, 794354201395200003, 'settings', 0, '[{"after":{"kind":"log_channel","scope_id":"730000000000000003"}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 7, 794354201395200003, 'roles', 0, '[{"after":{"kind":"assignment","subject_kind":"role","subject_id":"710000000000000001","rank":2}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 8, 794354201395200003, 'members', 0, '[{"after":{"kind":"assignment","subject_kind":"member","subject_id":"794354201395200006","rank":2}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 9, 794354201395200003, 'members', 0, '[{"after":{"kind":"assignment","subject_kind":"member","subject_id":"794354201395200006","rank":3,"expires_at":4951346582}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 10, 794354201395200003, 'commands', 0, '[{"after":{"kind":"requirement","pattern":"channel.purge","scope_id":"730000000000000001","rank":2}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 11, 794354201395200003, 'commands', 0, '[{"after":{"kind":"requirement","pattern":"channel.slowmode","scope_id":"720000000000000001","rank":2}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 12, 794354201395200003, 'overrides', 0, '[{"after":{"kind":"override","subject_kind":"member","subject_id":"794354201395200007","pattern":"moderation.cases.view","effect":"allow","note":"Archivist","expires_at":4951346582}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 13, 794354201395200003, 'overrides', 0, '[{"after":{"kind":"override","subject_kind":"role","subject_id":"710000000000000001","pattern":"*","scope_id":"730000000000000003","effect":"deny"}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 14, 794354201395200004, 'overrides', 0, '[{"after":{"kind":"override","subject_kind":"role","subject_id":"700000000000000001","pattern":"general.help","scope_id":"730000000000000004","rank":5,"effect":"deny"}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 15, 794354201395200003, 'channels', 0, '[{"after":{"kind":"channel","scope_id":"730000000000000002","rank":5,"read_rank":3}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 16, 794354201395200003, 'channels', 0, '[{"after":{"kind":"participant","subject_kind":"role","subject_id":"710000000000000001","scope_id":"730000000000000002"}},{"after":{"kind":"participant","subject_kind":"member","subject_id":"794354201395200007","scope_id":"730000000000000002"}}]', 1797746582, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 17, 794354201395200005, 'suspend', 0, '[{"after":{"kind":"suspension","subject_kind":"member","subject_id":"794354201395200007","rank":3,"case_number":5}}]', 1797746583, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 18, 794354201395200005, 'unsuspend', 0, '[{"before":{"kind":"suspension","subject_kind":"member","subject_id":"794354201395200007","rank":3,"case_number":5}}]', 1797746583, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 19, 794354201395200005, 'suspend', 0, '[{"after":{"kind":"suspension","subject_kind":"member","subject_id":"794354201395200008","rank":3,"case_number":7,"expires_at":4951346583}}]', 1797746583, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 20, 794354201395200005, 'suspend', 0, '[{"after":{"kind":"suspension","subject_kind":"member","subject_id":"794354201395200007","scope_id":"730000000000000001","rank":3,"case_number":8}}]', 1797746583, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 21, 794354201395200003, 'settings', 0, '[{"after":{"kind":"appeal","note":"Write to the mods"}}]', 1797746584, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 22, 794354201395200003, 'channel appoint', 0, '[{"after":{"kind":"appointment","subject_kind":"member","subject_id":"794354201395200006","scope_id":"730000000000000001","effect":"owner"}}]', 1797746584, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 23, 794354201395200003, 'channel appoint', 0, '[{"after":{"kind":"appointment","subject_kind":"member","subject_id":"794354201395200006","scope_id":"730000000000000001","effect":"helper","expires_at":4951346584}}]', 1797746584, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 24, 794354201395200003, 'channel mode', 0, '[{"after":{"kind":"channel_mode","scope_id":"730000000000000002","effect":"secret"}}]', 1797746584, '');
INSERT INTO public.audit_entries (guild_id, number, actor_id, action, undoes, changes, made_at, via) VALUES (700000000000000001, 25, 794354201395200003, 'channels', 0, '[{"after":{"kind":"channel","scope_id":"730000000000000005","rank":5}}]', 1797746585, '');


--
-- Data for Name: baselines; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 710000000000000003, false, false, 377957125120, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 794354201395200006, true, false, 377957125120, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 700000000000000001, false, false, 377957125120, 0, 0, false, 0, 377957125120, 377957125120);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 794354201395200001, true, false, 377957125120, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 710000000000000002, false, false, 377957125120, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 710000000000000001, false, false, 377957125120, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000002, 794354201395200007, true, false, 377957125120, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000001, 794354201395200007, true, false, 377957124096, 0, 0, false, 0, 377957124096, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 710000000000000003, false, false, 377957124096, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 710000000000000002, false, false, 377957124096, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 794354201395200005, true, false, 377957124096, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 794354201395200006, true, false, 377957124096, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 700000000000000001, false, false, 377957124096, 0, 0, false, 0, 377957124096, 377957124096);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 794354201395200001, true, false, 377957124096, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000004, 710000000000000001, false, true, 377957124096, 2048, 0, false, 2048, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000005, 700000000000000001, false, false, 377957124096, 0, 0, false, 0, 0, 377957124096);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000005, 794354201395200001, true, true, 377957124096, 0, 0, false, 0, 0, 0);
INSERT INTO public.baselines (guild_id, channel_id, subject_id, is_member, existed, held, allowed, denied, absent, withdrawn, imposed, channel_wide) VALUES (700000000000000001, 730000000000000005, 710000000000000003, false, false, 377957124096, 0, 0, false, 0, 0, 0);


--
-- Data for Name: bot_state; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.bot_state (id, maintenance, from_first_release) VALUES (1, true, false);


--
-- Data for Name: cases; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 14, 'report', 'done', 794354201395200008, 794354201395200006, 3, 730000000000000001, 'Rude', 1797746584, 0, NULL, 0, 0, 0, 0, 'carl', 'ann', '', 0, '', 0, 0, 1099511627776, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 1, 'warn', 'done', 794354201395200007, 794354201395200005, 3, 0, 'Spam, twice: 荒らし', 1797746582, 0, NULL, 1584088701909074018, 1584088701909074019, 794354201395200005, 1797746583, 'bob', 'mod', '', 0, 'arrived', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 8, 'suspend', 'done', 794354201395200007, 794354201395200005, 3, 730000000000000001, 'Off topic', 1797746583, 0, NULL, 1584088701909074018, 1584088701909074177, 0, 0, 'bob', 'mod', '', 0, 'arrived', 0, 0, 1099511627776, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 9, 'kick', 'done', 794354201395200009, 794354201395200005, 3, 0, '', 1797746583, 0, NULL, 0, 0, 0, 0, 'dora', 'mod', '', 0, '', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 3, 'timeout', 'done', 794354201395200007, 794354201395200005, 3, 0, '', 1797746583, 1798351383, NULL, 1584088701909074018, 1584088701909074154, 0, 0, 'bob', 'mod', '', 0, 'arrived', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 4, 'untimeout', 'done', 794354201395200007, 794354201395200005, 3, 0, '', 1797746583, 0, NULL, 1584088701909074018, 1584088701909074159, 0, 0, 'bob', 'mod', '', 0, 'arrived', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 5, 'suspend', 'done', 794354201395200007, 794354201395200005, 3, 0, 'A mix-up', 1797746583, 0, NULL, 1584088701909074018, 1584088701909074164, 0, 0, 'bob', 'mod', '', 0, 'arrived', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 6, 'unsuspend', 'done', 794354201395200007, 794354201395200005, 3, 0, '', 1797746583, 0, NULL, 1584088701909074018, 1584088701909074168, 0, 0, 'bob', 'mod', '', 0, 'arrived', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 10, 'ban', 'done', 794354201395200009, 794354201395200005, 3, 0, 'Came back', 1797746583, 0, NULL, 0, 0, 0, 0, 'dora', 'mod', '', 0, 'absent', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 7, 'suspend', 'done', 794354201395200008, 794354201395200005, 3, 0, 'Abuse of /report', 1797746583, 4951346583, NULL, 1584088701909074172, 1584088701909074173, 0, 0, 'carl', 'mod', '', 0, 'arrived', 0, 0, 4951346583, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 11, 'unban', 'done', 794354201395200009, 794354201395200005, 3, 0, 'Appealed', 1797746584, 0, NULL, 0, 0, 0, 0, 'dora', 'mod', '', 0, 'absent', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 15, 'kick', 'failed', 794354201395200008, 794354201395200005, 3, 0, 'Refused by Discord', 1797746584, 0, NULL, 0, 0, 0, 0, 'carl', 'mod', '', 0, 'failed', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 12, 'ban', 'done', 794354201395200010, 794354201395200005, 3, 0, 'Raid', 1797746584, 4951346584, NULL, 1584088701909074194, 1584088701909074195, 0, 0, 'eve', 'mod', '', 0, 'arrived', 0, 0, 1099511627776, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 16, 'note', 'done', 794354201395200007, 794354201395200005, 3, 0, 'Means well', 1797746584, 0, NULL, 0, 0, 0, 0, 'bob', 'mod', '', 0, '', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 2, 'ban', 'done', 794354201395200011, 794354201395200003, 11, 0, 'Banned by hand', 1797746583, 0, NULL, 0, 0, 0, 0, 'finn', 'owner', 'discord', 1584088701909074022, '', 0, 0, 0, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 13, 'ban', 'done', 794354201395200011, 794354201395200005, 3, 0, '', 1797746584, 4951346584, 'Banned by hand', 0, 0, 0, 0, 'finn', 'mod', '', 0, 'absent', 2, 0, 1099511627776, false, '', 0, 0, '', NULL, 0, 0);
INSERT INTO public.cases (guild_id, number, kind, state, user_id, moderator_id, moderator_rank, channel_id, reason, opened_at, expires_at, earlier_ban, dm_channel_id, dm_message_id, edited_by, edited_at, user_name, moderator_name, source, source_id, notice, replaces, replaced_end, active_until, ended_outside, closure, closed_by, closed_at, closing_reason, message, post_channel_id, post_message_id) VALUES (700000000000000001, 17, 'warn', 'done', 794354201395200008, 794354201395200005, 3, 0, 'Adverts', 1797746584, 0, NULL, 1584088701909074172, 1584088701909074236, 0, 0, 'carl', 'mod', '', 0, 'arrived', 0, 0, 0, false, 'voided', 794354201395200005, 1797746585, 'A quote', '{"id":"1584088701909074232","channel_id":"730000000000000001","text":"Buy **now**"}', 0, 0);


--
-- Data for Name: credentials; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.credentials (hash, guild_id, user_id, kind, name, made_at, expires_at) VALUES ('a9c4450c09b014be5fcddc627543b7cabc616a1e8b38e80e5740ec86de2c9171', 700000000000000001, 794354201395200003, 'write', 'deploy', 1797746582, 0);


--
-- Data for Name: guilds; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.guilds (id, version, announced, served_by, removed_at) VALUES (700000000000000001, 25, 25, 794354201395200001, 0);
INSERT INTO public.guilds (id, version, announced, served_by, removed_at) VALUES (700000000000000002, 1, 1, 794354201395200001, 1797746586);


--
-- Data for Name: jobs; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'unban', 794354201395200010, 4951346584, 0, 1166905501388813366);
INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'unban', 794354201395200011, 4951346584, 0, 5214075891986201387);
INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'slowmode', 730000000000000001, 4951346584, 0, 1746800962630336085);
INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'unlock thread', 740000000000000001, 4951346584, 0, 3792293902143192905);
INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'unlock', 730000000000000004, 4951346585, 0, 6821880093986261205);
INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'policy', 0, 4951346582, 0, 7888595280234670511);
INSERT INTO public.jobs (guild_id, kind, target_id, due_at, failures, revision) VALUES (700000000000000001, 'overwrites', 730000000000000005, 1797746591, 1, 386948652346554377);


--
-- Data for Name: locks; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.locks (guild_id, channel_id, locker_id, ends_at, roles) VALUES (700000000000000001, 730000000000000004, 794354201395200005, 4951346585, '{"794354201395200005":["710000000000000002"],"794354201395200006":[],"794354201395200008":[]}');


--
-- Data for Name: mod_profiles; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.mod_profiles (guild_id, user_id, name) VALUES (700000000000000001, 794354201395200005, 'Night shift 🌙');


--
-- Data for Name: notices; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.notices (guild_id, sequence) VALUES (700000000000000002, 1797746582409113398);
INSERT INTO public.notices (guild_id, sequence) VALUES (700000000000000001, 1797746585992289555);
INSERT INTO public.notices (guild_id, sequence) VALUES (0, 1797746586884366918);


--
-- Data for Name: outside_events; Type: TABLE DATA; Schema: public; Owner: -
--



--
-- Data for Name: pending_edits; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.pending_edits (guild_id, user_id, confirmation, content, made_at) VALUES (700000000000000001, 794354201395200005, 'message/1584088701909074232', '{"id":"1584088701909074232","channel_id":"730000000000000001","text":"Buy **now**","author":"794354201395200008"}', 1797746584);


--
-- Data for Name: pending_imports; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.pending_imports (guild_id, user_id, id, content) VALUES (700000000000000001, 794354201395200003, 1584088701909074258, 'format: rankgate
version: 1
ranks: [{rank: 0, name: Member}, {rank: 3, name: Moderator}]
requirements: [{command: ping, rank: 3}]
end: true
');


--
-- Data for Name: rankgate_migrations; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (1, 0, true, '2026-12-20 06:03:02.247199');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (2, 1, true, '2026-12-20 06:03:02.252206');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (3, 2, true, '2026-12-20 06:03:02.27114');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (4, 3, true, '2026-12-20 06:03:02.276967');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (5, 4, true, '2026-12-20 06:03:02.281852');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (6, 5, true, '2026-12-20 06:03:02.285751');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (7, 6, true, '2026-12-20 06:03:02.287712');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (8, 7, true, '2026-12-20 06:03:02.296206');
INSERT INTO public.rankgate_migrations (id, version_id, is_applied, tstamp) VALUES (9, 8, true, '2026-12-20 06:03:02.31299');


--
-- Data for Name: rules; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'subscription/0/0//0/0', 'subscription', '', 0, '', 0, 0, 0, '', '', '', 0, 4951346582, 794354201395200002, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'rank/0/0//0/0', 'rank', '', 0, '', 0, 0, 0, '', 'Member', 'Everyone in the server', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'subscription/0/0//0/0', 'subscription', '', 0, '', 0, 0, 0, '', '', '', 0, 0, 794354201395200002, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/0', 'rank', '', 0, '', 0, 0, 0, '', 'Member', 'Everyone in the server', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/1', 'rank', '', 0, '', 0, 1, 0, '', 'Trusted', 'Members who have earned a little more', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/2', 'rank', '', 0, '', 0, 2, 0, '', 'Junior Moderator', 'Warns, times out and tidies up', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/3', 'rank', '', 0, '', 0, 3, 0, '', 'Moderator', 'Also kicks, bans and locks channels', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/4', 'rank', '', 0, '', 0, 4, 0, '', 'Senior Moderator', 'Oversees the moderators', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/5', 'rank', '', 0, '', 0, 5, 0, '', 'Administrator', 'Decides who may do what', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/6', 'rank', '', 0, '', 0, 6, 0, '', 'Head Administrator', 'Oversees the administrators', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000002, 'rank/0/0//0/7', 'rank', '', 0, '', 0, 7, 0, '', 'Server Owner', 'Runs the server', 0, 0, 0, 0);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'requirement/0/0/channel/0/0', 'requirement', '', 0, 'channel', 0, 3, 0, '', '', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'requirement/0/0/config/0/0', 'requirement', '', 0, 'config', 0, 5, 0, '', '', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'requirement/0/0/moderation/0/0', 'requirement', '', 0, 'moderation', 0, 3, 0, '', '', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'rank/0/0//0/2', 'rank', '', 0, '', 0, 2, 0, '', 'Helper', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'rank/0/0//0/3', 'rank', '', 0, '', 0, 3, 0, '', 'Moderator', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'rank/0/0//0/5', 'rank', '', 0, '', 0, 5, 0, '', 'Admin', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'assignment/1/710000000000000002//0/0', 'assignment', 'role', 710000000000000002, '', 0, 3, 0, '', '', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'assignment/1/710000000000000003//0/0', 'assignment', 'role', 710000000000000003, '', 0, 5, 0, '', '', '', 0, 0, 0, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'rank/0/0//0/10', 'rank', '', 0, '', 0, 10, 0, '', 'Älteste ☕', 'It''s "theirs"', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'log_channel/0/0//0/0', 'log_channel', '', 0, '', 730000000000000003, 0, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'assignment/1/710000000000000001//0/0', 'assignment', 'role', 710000000000000001, '', 0, 2, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'assignment/0/794354201395200006//0/0', 'assignment', 'member', 794354201395200006, '', 0, 2, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'assignment/0/794354201395200006//0/1', 'assignment', 'member', 794354201395200006, '', 0, 3, 0, '', '', '', 0, 4951346582, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'requirement/0/0/channel.purge/730000000000000001/0', 'requirement', '', 0, 'channel.purge', 730000000000000001, 2, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'requirement/0/0/channel.slowmode/720000000000000001/0', 'requirement', '', 0, 'channel.slowmode', 720000000000000001, 2, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'override/0/794354201395200007/moderation.cases.view/0/1', 'override', 'member', 794354201395200007, 'moderation.cases.view', 0, 0, 0, 'allow', '', 'Archivist', 0, 4951346582, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'override/1/710000000000000001/*/730000000000000003/0', 'override', 'role', 710000000000000001, '*', 730000000000000003, 0, 0, 'deny', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'override/1/700000000000000001/general.help/730000000000000004/0', 'override', 'role', 700000000000000001, 'general.help', 730000000000000004, 5, 0, 'deny', '', '', 0, 0, 794354201395200004, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'channel/0/0//730000000000000002/0', 'channel', '', 0, '', 730000000000000002, 5, 3, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'participant/1/710000000000000001//730000000000000002/0', 'participant', 'role', 710000000000000001, '', 730000000000000002, 0, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'participant/0/794354201395200007//730000000000000002/0', 'participant', 'member', 794354201395200007, '', 730000000000000002, 0, 0, '', '', '', 0, 0, 794354201395200003, 1797746582);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'suspension/0/794354201395200008//0/0', 'suspension', 'member', 794354201395200008, '', 0, 3, 0, '', '', '', 7, 4951346583, 794354201395200005, 1797746583);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'suspension/0/794354201395200007//730000000000000001/0', 'suspension', 'member', 794354201395200007, '', 730000000000000001, 3, 0, '', '', '', 8, 0, 794354201395200005, 1797746583);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'appeal/0/0//0/0', 'appeal', '', 0, '', 0, 0, 0, '', '', 'Write to the mods', 0, 0, 794354201395200003, 1797746584);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'appointment/0/794354201395200006//730000000000000001/0', 'appointment', 'member', 794354201395200006, '', 730000000000000001, 0, 0, 'owner', '', '', 0, 0, 794354201395200003, 1797746584);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'appointment/0/794354201395200006//730000000000000001/1', 'appointment', 'member', 794354201395200006, '', 730000000000000001, 0, 0, 'helper', '', '', 0, 4951346584, 794354201395200003, 1797746584);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'channel_mode/0/0//730000000000000002/0', 'channel_mode', '', 0, '', 730000000000000002, 0, 0, 'secret', '', '', 0, 0, 794354201395200003, 1797746584);
INSERT INTO public.rules (guild_id, slot, kind, subject_kind, subject_id, pattern, scope_id, rank, read_rank, effect, name, note, case_number, expires_at, set_by, set_at) VALUES (700000000000000001, 'channel/0/0//730000000000000005/0', 'channel', '', 0, '', 730000000000000005, 5, 0, '', '', '', 0, 0, 794354201395200003, 1797746585);


--
-- Data for Name: stuck_channels; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.stuck_channels (guild_id, channel_id) VALUES (700000000000000001, 730000000000000005);


--
-- Data for Name: thread_locks; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.thread_locks (guild_id, thread_id, channel_id, ends_at) VALUES (700000000000000001, 740000000000000001, 730000000000000001, 4951346584);


--
-- Data for Name: timed_slowmodes; Type: TABLE DATA; Schema: public; Owner: -
--

INSERT INTO public.timed_slowmodes (guild_id, channel_id, seconds, former_seconds, ends_at) VALUES (700000000000000001, 730000000000000001, 10, 0, 4951346584);


--
-- Name: rankgate_migrations_id_seq; Type: SEQUENCE SET; Schema: public; Owner: -
--

SELECT pg_catalog.setval('public.rankgate_migrations_id_seq', 9, true);


--
-- Name: audit_entries audit_entries_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT audit_entries_pkey PRIMARY KEY (guild_id, number);


--
-- Name: baselines baselines_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.baselines
    ADD CONSTRAINT baselines_pkey PRIMARY KEY (guild_id, channel_id, subject_id);


--
-- Name: bot_state bot_state_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.bot_state
    ADD CONSTRAINT bot_state_pkey PRIMARY KEY (id);


--
-- Name: cases cases_with_history_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.cases
    ADD CONSTRAINT cases_with_history_pkey PRIMARY KEY (guild_id, number);


--
-- Name: credentials credentials_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_pkey PRIMARY KEY (hash);


--
-- Name: guilds guilds_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.guilds
    ADD CONSTRAINT guilds_pkey PRIMARY KEY (id);


--
-- Name: jobs jobs_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (guild_id, kind, target_id);


--
-- Name: locks locks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.locks
    ADD CONSTRAINT locks_pkey PRIMARY KEY (guild_id, channel_id);


--
-- Name: mod_profiles mod_profiles_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mod_profiles
    ADD CONSTRAINT mod_profiles_pkey PRIMARY KEY (guild_id, user_id);


--
-- Name: notices notices_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.notices
    ADD CONSTRAINT notices_pkey PRIMARY KEY (guild_id);


--
-- Name: notices notices_sequence_key; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.notices
    ADD CONSTRAINT notices_sequence_key UNIQUE (sequence);


--
-- Name: outside_events outside_events_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.outside_events
    ADD CONSTRAINT outside_events_pkey PRIMARY KEY (guild_id, "position");


--
-- Name: pending_edits pending_edits_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.pending_edits
    ADD CONSTRAINT pending_edits_pkey PRIMARY KEY (guild_id, user_id, confirmation);


--
-- Name: pending_imports pending_imports_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.pending_imports
    ADD CONSTRAINT pending_imports_pkey PRIMARY KEY (guild_id, user_id);


--
-- Name: rankgate_migrations rankgate_migrations_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rankgate_migrations
    ADD CONSTRAINT rankgate_migrations_pkey PRIMARY KEY (id);


--
-- Name: rules rules_with_staff_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rules
    ADD CONSTRAINT rules_with_staff_pkey PRIMARY KEY (guild_id, slot);


--
-- Name: stuck_channels stuck_channels_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.stuck_channels
    ADD CONSTRAINT stuck_channels_pkey PRIMARY KEY (guild_id, channel_id);


--
-- Name: thread_locks thread_locks_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.thread_locks
    ADD CONSTRAINT thread_locks_pkey PRIMARY KEY (guild_id, thread_id);


--
-- Name: timed_slowmodes timed_slowmodes_pkey; Type: CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.timed_slowmodes
    ADD CONSTRAINT timed_slowmodes_pkey PRIMARY KEY (guild_id, channel_id);


--
-- Name: audit_entries_actor; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX audit_entries_actor ON public.audit_entries USING btree (guild_id, actor_id, number);


--
-- Name: cases_active; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX cases_active ON public.cases USING btree (guild_id, active_until, number);


--
-- Name: cases_kind; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX cases_kind ON public.cases USING btree (guild_id, kind, number);


--
-- Name: cases_moderator; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX cases_moderator ON public.cases USING btree (guild_id, moderator_id, number);


--
-- Name: cases_source; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX cases_source ON public.cases USING btree (guild_id, source, source_id) WHERE (source_id <> 0);


--
-- Name: cases_user; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX cases_user ON public.cases USING btree (guild_id, user_id, number);


--
-- Name: credentials_guild; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX credentials_guild ON public.credentials USING btree (guild_id);


--
-- Name: jobs_due; Type: INDEX; Schema: public; Owner: -
--

CREATE INDEX jobs_due ON public.jobs USING btree (due_at);


--
-- Name: rules_rank_name; Type: INDEX; Schema: public; Owner: -
--

CREATE UNIQUE INDEX rules_rank_name ON public.rules USING btree (guild_id, name) WHERE (kind = 'rank'::text);


--
-- Name: audit_entries audit_entries_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.audit_entries
    ADD CONSTRAINT audit_entries_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: baselines baselines_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.baselines
    ADD CONSTRAINT baselines_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: cases cases_with_history_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.cases
    ADD CONSTRAINT cases_with_history_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: credentials credentials_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.credentials
    ADD CONSTRAINT credentials_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: jobs jobs_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.jobs
    ADD CONSTRAINT jobs_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: locks locks_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.locks
    ADD CONSTRAINT locks_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: mod_profiles mod_profiles_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.mod_profiles
    ADD CONSTRAINT mod_profiles_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: outside_events outside_events_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.outside_events
    ADD CONSTRAINT outside_events_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: pending_edits pending_edits_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.pending_edits
    ADD CONSTRAINT pending_edits_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: pending_imports pending_imports_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.pending_imports
    ADD CONSTRAINT pending_imports_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: rules rules_with_staff_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.rules
    ADD CONSTRAINT rules_with_staff_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: stuck_channels stuck_channels_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.stuck_channels
    ADD CONSTRAINT stuck_channels_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: thread_locks thread_locks_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.thread_locks
    ADD CONSTRAINT thread_locks_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- Name: timed_slowmodes timed_slowmodes_guild_id_fkey; Type: FK CONSTRAINT; Schema: public; Owner: -
--

ALTER TABLE ONLY public.timed_slowmodes
    ADD CONSTRAINT timed_slowmodes_guild_id_fkey FOREIGN KEY (guild_id) REFERENCES public.guilds(id) ON DELETE CASCADE;


--
-- PostgreSQL database dump complete
--


