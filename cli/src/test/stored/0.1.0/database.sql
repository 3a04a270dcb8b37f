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
CREATE SCHEMA notes;
COMMENT ON SCHEMA notes IS 'The views of the app notes, kept by the Weir with the prefix @prefix@';
CREATE SCHEMA @prefix@;
CREATE SCHEMA @prefix@_gen_1;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE @prefix@_gen_1._accounts (
    _author text NOT NULL COLLATE pg_catalog."C",
    active boolean DEFAULT true NOT NULL,
    status text,
    handle text COLLATE pg_catalog."C",
    handle_verified_ms bigint DEFAULT 0 NOT NULL,
    _labelled boolean DEFAULT false NOT NULL
);
CREATE TABLE @prefix@_gen_1.notes (
    _uri text NOT NULL COLLATE pg_catalog."C",
    _author text NOT NULL COLLATE pg_catalog."C",
    _rkey text NOT NULL COLLATE pg_catalog."C",
    _time timestamp with time zone NOT NULL,
    _cid text NOT NULL,
    _indexed_at timestamp with time zone NOT NULL,
    _hidden boolean NOT NULL,
    _sensitive boolean NOT NULL,
    _labelled boolean NOT NULL,
    _words_f4978107f9 tsvector NOT NULL,
    _record bytea NOT NULL,
    text text,
    word_count bigint,
    created_at timestamp with time zone
)
WITH (toast_tuple_target='8160');
CREATE VIEW notes.notes AS
 SELECT t._uri,
    t._author,
    ( SELECT a.handle
           FROM @prefix@_gen_1._accounts a
          WHERE ((a._author = t._author) AND (NOT (EXISTS ( SELECT
                   FROM @prefix@_gen_1._accounts o
                  WHERE ((o.handle = a.handle) AND (ROW(o.handle_verified_ms, o._author) > ROW(a.handle_verified_ms, a._author)))))))) AS _handle,
    t._rkey,
    t._cid,
    t._time,
    t._indexed_at,
    t.text,
    t.word_count,
    t.created_at
   FROM @prefix@_gen_1.notes t
  WHERE (NOT t._hidden);
CREATE TABLE @prefix@_gen_1.secrets (
    _uri text NOT NULL COLLATE pg_catalog."C",
    _author text NOT NULL COLLATE pg_catalog."C",
    _rkey text NOT NULL COLLATE pg_catalog."C",
    _time timestamp with time zone NOT NULL,
    _cid text NOT NULL,
    _indexed_at timestamp with time zone NOT NULL,
    _hidden boolean NOT NULL,
    _sensitive boolean NOT NULL,
    _labelled boolean NOT NULL,
    _stub_cid text COLLATE pg_catalog."C",
    _stub_service text COLLATE pg_catalog."C",
    _record bytea NOT NULL,
    text text,
    word_count bigint,
    created_at timestamp with time zone
)
WITH (toast_tuple_target='8160');
CREATE VIEW notes.secrets AS
 SELECT t._uri,
    t._author,
    ( SELECT a.handle
           FROM @prefix@_gen_1._accounts a
          WHERE ((a._author = t._author) AND (NOT (EXISTS ( SELECT
                   FROM @prefix@_gen_1._accounts o
                  WHERE ((o.handle = a.handle) AND (ROW(o.handle_verified_ms, o._author) > ROW(a.handle_verified_ms, a._author)))))))) AS _handle,
    t._rkey,
    t._cid,
    t._time,
    t._indexed_at,
    t.text,
    t.word_count,
    t.created_at
   FROM @prefix@_gen_1.secrets t
  WHERE (NOT t._hidden);
CREATE TABLE @prefix@_gen_1.stars (
    _uri text NOT NULL COLLATE pg_catalog."C",
    _author text NOT NULL COLLATE pg_catalog."C",
    _rkey text NOT NULL COLLATE pg_catalog."C",
    _time timestamp with time zone NOT NULL,
    _cid text NOT NULL,
    _indexed_at timestamp with time zone NOT NULL,
    _hidden boolean NOT NULL,
    _sensitive boolean NOT NULL,
    _labelled boolean NOT NULL,
    _in_d788cf362b boolean NOT NULL,
    _group_d788cf362b bytea,
    _record bytea NOT NULL,
    subject text,
    created_at timestamp with time zone
)
WITH (toast_tuple_target='8160');
CREATE VIEW notes.stars AS
 SELECT t._uri,
    t._author,
    ( SELECT a.handle
           FROM @prefix@_gen_1._accounts a
          WHERE ((a._author = t._author) AND (NOT (EXISTS ( SELECT
                   FROM @prefix@_gen_1._accounts o
                  WHERE ((o.handle = a.handle) AND (ROW(o.handle_verified_ms, o._author) > ROW(a.handle_verified_ms, a._author)))))))) AS _handle,
    t._rkey,
    t._cid,
    t._time,
    t._indexed_at,
    t.subject,
    t.created_at
   FROM @prefix@_gen_1.stars t
  WHERE (NOT t._hidden);
CREATE TABLE @prefix@.accounts (
    did text NOT NULL COLLATE pg_catalog."C",
    rev text,
    data bytea,
    numbering bigint DEFAULT 0 NOT NULL,
    seq bigint DEFAULT 0 NOT NULL,
    resync text,
    coverage bigint DEFAULT 0 NOT NULL,
    fetched text,
    records bigint DEFAULT 0 NOT NULL,
    active boolean DEFAULT true NOT NULL,
    status text,
    handle text,
    handle_verified_ms bigint DEFAULT 0 NOT NULL,
    handle_state text DEFAULT 'pending'::text NOT NULL,
    host text COLLATE pg_catalog."C",
    host_taken_down boolean DEFAULT false NOT NULL,
    fetch_reason text,
    fetch_due_at timestamp with time zone,
    fetch_host text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    fetch_attempts integer DEFAULT 0 NOT NULL,
    fetch_problem text,
    handle_due_at timestamp with time zone DEFAULT (now() + '00:00:30'::interval) NOT NULL,
    handle_attempts integer DEFAULT 0 NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE @prefix@.arrears (
    reader text NOT NULL,
    log_partition integer NOT NULL,
    did text NOT NULL COLLATE pg_catalog."C",
    since bigint NOT NULL,
    after text NOT NULL COLLATE pg_catalog."C",
    queued_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
CREATE TABLE @prefix@.change_lanes (
    generation integer NOT NULL,
    lane integer NOT NULL,
    next bigint NOT NULL
)
WITH (fillfactor='30');
CREATE TABLE @prefix@.changes (
    generation integer NOT NULL,
    lane integer NOT NULL,
    next bigint NOT NULL,
    first bigint NOT NULL,
    lines text NOT NULL,
    topics bigint[] NOT NULL,
    made_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE ONLY @prefix@.changes ALTER COLUMN lines SET STORAGE EXTERNAL;
ALTER TABLE ONLY @prefix@.changes ALTER COLUMN topics SET STORAGE EXTERNAL;
CREATE TABLE @prefix@.collections (
    collection text NOT NULL,
    companion boolean NOT NULL,
    dropped boolean DEFAULT false NOT NULL,
    wanted_since bigint NOT NULL,
    listing text DEFAULT 'due'::text NOT NULL,
    round bigint DEFAULT 0 NOT NULL,
    of_everyone boolean DEFAULT false NOT NULL,
    cursor text,
    attempts integer DEFAULT 0 NOT NULL,
    due_at timestamp with time zone DEFAULT now() NOT NULL,
    problem text,
    CONSTRAINT collections_listing_check CHECK ((listing = ANY (ARRAY['due'::text, 'asked'::text, 'done'::text])))
);
CREATE TABLE @prefix@.cookie_tag (
    singleton boolean DEFAULT true NOT NULL,
    tag text DEFAULT "left"((gen_random_uuid())::text, 8) NOT NULL,
    CONSTRAINT cookie_tag_singleton_check CHECK (singleton)
);
CREATE TABLE @prefix@.deleted_stubs (
    deleted_at timestamp with time zone DEFAULT now() NOT NULL,
    uri text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE @prefix@.flyway_schema_history (
    installed_rank integer NOT NULL,
    version character varying(50),
    description character varying(200) NOT NULL,
    type character varying(20) NOT NULL,
    script character varying(1000) NOT NULL,
    checksum integer,
    installed_by character varying(100) NOT NULL,
    installed_on timestamp without time zone DEFAULT now() NOT NULL,
    execution_time integer NOT NULL,
    success boolean NOT NULL
);
CREATE TABLE @prefix@.full_accounts (
    did text NOT NULL COLLATE pg_catalog."C",
    detail text NOT NULL
);
CREATE TABLE @prefix@.generations (
    id integer NOT NULL,
    app text NOT NULL,
    state text NOT NULL,
    state_since timestamp with time zone DEFAULT now() NOT NULL,
    fingerprint text NOT NULL,
    revision integer DEFAULT 1 NOT NULL,
    namespace text NOT NULL,
    bundled boolean NOT NULL,
    collections text[] NOT NULL,
    companions text[] NOT NULL,
    files bytea NOT NULL,
    format integer DEFAULT 1 NOT NULL,
    has_views boolean DEFAULT false NOT NULL,
    problem text,
    CONSTRAINT generations_state_check CHECK ((state = ANY (ARRAY['building'::text, 'live'::text, 'retired'::text])))
);
ALTER TABLE @prefix@.generations ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME @prefix@.generations_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE UNLOGGED TABLE @prefix@.ingest_report (
    singleton boolean NOT NULL,
    number bigint NOT NULL,
    connected boolean NOT NULL,
    unfinished integer NOT NULL,
    problem text,
    frames bigint NOT NULL,
    verified bigint NOT NULL,
    reasons text[] NOT NULL,
    refusals bigint[] NOT NULL,
    CONSTRAINT ingest_report_singleton_check CHECK (singleton)
);
CREATE TABLE @prefix@.job_lines (
    job bigint NOT NULL,
    n bigint NOT NULL,
    line bytea NOT NULL
);
ALTER TABLE @prefix@.job_lines ALTER COLUMN n ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME @prefix@.job_lines_n_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE @prefix@.job_parts (
    job bigint NOT NULL,
    n integer NOT NULL,
    content bytea NOT NULL
);
CREATE TABLE @prefix@.jobs (
    id bigint NOT NULL,
    kind text NOT NULL,
    request bytea NOT NULL,
    state text NOT NULL,
    runner text,
    lease_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    done bigint DEFAULT 0 NOT NULL,
    total bigint DEFAULT 0 NOT NULL,
    summary text DEFAULT ''::text NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT jobs_state_check CHECK ((state = ANY (ARRAY['uploading'::text, 'queued'::text, 'running'::text, 'done'::text, 'failed'::text])))
);
ALTER TABLE @prefix@.jobs ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME @prefix@.jobs_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE @prefix@.label_refusals (
    id bigint NOT NULL,
    labeler text NOT NULL COLLATE pg_catalog."C",
    subject text NOT NULL COLLATE pg_catalog."C",
    reason text NOT NULL,
    detail text NOT NULL,
    refused_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE @prefix@.label_refusals ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME @prefix@.label_refusals_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE @prefix@.labelers (
    did text NOT NULL COLLATE pg_catalog."C",
    seq bigint DEFAULT 0 NOT NULL,
    query_cursor text DEFAULT ''::text NOT NULL,
    state text,
    problem text
);
CREATE TABLE @prefix@.labels (
    subject text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C",
    effect text NOT NULL,
    expires_us bigint NOT NULL,
    label bytea NOT NULL,
    CONSTRAINT labels_effect_check CHECK ((effect = ANY (ARRAY['applies'::text, 'ignored'::text, 'negated'::text])))
);
CREATE TABLE @prefix@.log_identity (
    singleton boolean DEFAULT true NOT NULL,
    topic_id text NOT NULL,
    partitions integer NOT NULL,
    CONSTRAINT log_identity_singleton_check CHECK (singleton)
);
CREATE TABLE @prefix@.log_rebuild (
    singleton boolean DEFAULT true NOT NULL,
    partitions integer NOT NULL,
    CONSTRAINT log_rebuild_singleton_check CHECK (singleton)
);
CREATE TABLE @prefix@.paused_hosts (
    host text NOT NULL COLLATE pg_catalog."C",
    until timestamp with time zone NOT NULL,
    problem text NOT NULL
);
CREATE TABLE @prefix@.private_records (
    id bigint NOT NULL,
    uri text NOT NULL COLLATE pg_catalog."C",
    service text NOT NULL COLLATE pg_catalog."C",
    author text NOT NULL COLLATE pg_catalog."C",
    cid text NOT NULL COLLATE pg_catalog."C",
    origin text NOT NULL,
    key_id text NOT NULL COLLATE pg_catalog."C",
    sealed bytea NOT NULL,
    stored_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT private_records_origin_check CHECK ((origin = ANY (ARRAY['IMPORT'::text, 'FETCH'::text, 'CREATE'::text, 'EDIT'::text])))
);
ALTER TABLE @prefix@.private_records ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME @prefix@.private_records_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE @prefix@.private_terms (
    term bytea NOT NULL,
    record bigint NOT NULL
);
CREATE TABLE @prefix@.reader_offsets (
    reader text NOT NULL,
    log_partition integer NOT NULL,
    next_offset bigint DEFAULT 0 NOT NULL,
    leader_epoch integer DEFAULT '-1'::integer NOT NULL,
    caught_up_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE @prefix@.records (
    uri text NOT NULL COLLATE pg_catalog."C",
    cid bytea NOT NULL,
    rev text NOT NULL
);
CREATE TABLE @prefix@.refusals (
    did text NOT NULL COLLATE pg_catalog."C",
    seq bigint NOT NULL,
    reason text NOT NULL,
    detail text NOT NULL,
    paths text[] NOT NULL,
    refused_at timestamp with time zone DEFAULT clock_timestamp() NOT NULL
);
CREATE TABLE @prefix@.removed_apps (
    app text NOT NULL
);
CREATE TABLE @prefix@.sessions (
    id text NOT NULL COLLATE pg_catalog."C",
    did text NOT NULL COLLATE pg_catalog."C",
    sealed bytea NOT NULL,
    version bigint DEFAULT 0 NOT NULL,
    holder text,
    lease_until timestamp with time zone DEFAULT '-infinity'::timestamp with time zone NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE @prefix@.sign_ins (
    id text NOT NULL COLLATE pg_catalog."C",
    n bigint NOT NULL,
    sealed bytea NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
ALTER TABLE @prefix@.sign_ins ALTER COLUMN n ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME @prefix@.sign_ins_n_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE @prefix@.sql_reader (
    singleton boolean DEFAULT true NOT NULL,
    password text NOT NULL,
    CONSTRAINT sql_reader_singleton_check CHECK (singleton)
);
CREATE TABLE @prefix@.sql_views (
    app text NOT NULL,
    name text NOT NULL,
    schema text NOT NULL,
    generation integer NOT NULL,
    problem text
);
CREATE TABLE @prefix@.stratos_members (
    service text NOT NULL COLLATE pg_catalog."C",
    did text NOT NULL COLLATE pg_catalog."C",
    seq bigint DEFAULT '-1'::integer NOT NULL,
    announced boolean NOT NULL,
    left_at timestamp with time zone,
    change bigint NOT NULL
);
ALTER TABLE @prefix@.stratos_members ALTER COLUMN change ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME @prefix@.stratos_members_change_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE UNLOGGED TABLE @prefix@.stratos_misses (
    service text NOT NULL COLLATE pg_catalog."C",
    uri text NOT NULL COLLATE pg_catalog."C",
    cid text NOT NULL,
    outcome text NOT NULL,
    attempts integer NOT NULL,
    due_at timestamp with time zone NOT NULL
);
CREATE UNLOGGED TABLE @prefix@.stratos_reports (
    service text NOT NULL COLLATE pg_catalog."C",
    has_stream boolean NOT NULL,
    streaming boolean NOT NULL,
    members integer NOT NULL,
    connected integer NOT NULL,
    stream_problem text,
    fetch_problem text,
    written_at timestamp with time zone NOT NULL
);
CREATE TABLE @prefix@.stratos_services (
    service text NOT NULL COLLATE pg_catalog."C",
    term bigint DEFAULT 1 NOT NULL
);
CREATE TABLE @prefix@.stream_position (
    relay text NOT NULL,
    term bigint NOT NULL,
    numbering bigint NOT NULL,
    seq bigint
);
CREATE TABLE @prefix@.takedowns (
    target text NOT NULL COLLATE pg_catalog."C",
    is_host boolean NOT NULL,
    reason text NOT NULL,
    taken_at timestamp with time zone NOT NULL,
    is_logged boolean NOT NULL
);
CREATE TABLE @prefix@.upkeep (
    singleton boolean DEFAULT true NOT NULL,
    backfill text DEFAULT 'off'::text NOT NULL,
    gap text,
    gap_at timestamp with time zone,
    audit_after text COLLATE pg_catalog."C",
    patrol_after text DEFAULT ''::text NOT NULL COLLATE pg_catalog."C",
    CONSTRAINT upkeep_singleton_check CHECK (singleton)
);
CREATE TABLE @prefix@.write_claims (
    subject bytea NOT NULL,
    rkey text NOT NULL,
    gist bytea NOT NULL,
    claimed_at timestamp with time zone DEFAULT now() NOT NULL
);
CREATE TABLE @prefix@_gen_1._blobs (
    _cid text NOT NULL COLLATE pg_catalog."C",
    _uri text NOT NULL COLLATE pg_catalog."C",
    table_name text NOT NULL COLLATE pg_catalog."C"
);
CREATE TABLE @prefix@_gen_1._count_stars_9c32d52836 (
    key text NOT NULL COLLATE pg_catalog."C",
    n bigint NOT NULL,
    n_all bigint NOT NULL,
    listed bigint NOT NULL
)
WITH (fillfactor='70');
CREATE TABLE @prefix@_gen_1._labels (
    subject text NOT NULL COLLATE pg_catalog."C",
    source text NOT NULL COLLATE pg_catalog."C",
    value text NOT NULL COLLATE pg_catalog."C",
    cid text,
    label bytea
);
CREATE TABLE @prefix@_gen_1._quarantine (
    _uri text NOT NULL COLLATE pg_catalog."C",
    table_name text NOT NULL,
    path text NOT NULL,
    problem text NOT NULL,
    place text NOT NULL,
    rule text NOT NULL,
    _cid text NOT NULL,
    _indexed_at timestamp with time zone NOT NULL,
    _record bytea NOT NULL
);
CREATE TABLE @prefix@_gen_1._revisions (
    _author text NOT NULL COLLATE pg_catalog."C",
    whole text NOT NULL COLLATE pg_catalog."C",
    earliest text NOT NULL COLLATE pg_catalog."C",
    latest text NOT NULL COLLATE pg_catalog."C"
)
WITH (fillfactor='70');
INSERT INTO @prefix@.accounts VALUES ('did:plc:5svyoxzawev33spiftevivte', '3lqk7lk5g2222', '\x01711220a6fb7e2c869f69aa1030878b48ffd408558436cb99f3fde5be059c3c85e495fe', 8007303412511876851, 12, NULL, 1798715177690, NULL, 1, false, 'deactivated', 'cy.test', 1798715178820, 'settled', '127.0.0.1:33929', false, NULL, NULL, '', 0, NULL, '2027-01-07 11:06:18.94944+00', 0);
INSERT INTO @prefix@.accounts VALUES ('did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3lqk7lk5g2622', '\x01711220709751884d13e3473adf8d25c88fff9dd9427afb4bef8c75e9b238f6b766f1a8', 8007303412511876851, 19, NULL, 1798715177690, NULL, 2, true, NULL, 'ana.test', 1798715178825, 'settled', '127.0.0.1:33929', false, NULL, NULL, '', 0, NULL, '2027-01-07 11:06:18.94944+00', 0);
INSERT INTO @prefix@.accounts VALUES ('did:plc:4x6mooryrjm5fi5w6qgdmcys', '3lqk7lk5g2622', '\x0171122014565e90933a9323d3ee3dbbdffe6aa79b89835ffa145327cd3027ca171348e4', 8007303412511876851, 17, NULL, 1798715177690, NULL, 5, true, NULL, 'bob.test', 1798715178876, 'settled', '127.0.0.1:33929', false, NULL, NULL, '', 0, NULL, '2027-01-07 11:06:19.182593+00', 0);
INSERT INTO @prefix@.change_lanes VALUES (1, -1, 1);
INSERT INTO @prefix@.change_lanes VALUES (1, 0, 1);
INSERT INTO @prefix@.change_lanes VALUES (1, 1, 7);
INSERT INTO @prefix@.changes VALUES (1, -1, 1, 0, '', '{2334868299415814144}', '2026-12-31 11:06:18.852686+00');
INSERT INTO @prefix@.changes VALUES (1, 0, 1, 0, '', '{-9178973867815613686,-9178973867808667599,3419265911901860140,-9178973867952701056,3419265912549015936,3419265914659147962}', '2026-12-31 11:06:19.01103+00');
INSERT INTO @prefix@.changes VALUES (1, 1, 6, 0, 'create notes at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22
create notes at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohkxk22
create notes at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohq5j22
create secrets at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222
create stars at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5xk3ogyxa22
create stars at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5xk3ohf6i22', '{3419265912330737115,-9178973867808667599,-9178973867345659267,3418607994348747007,3419265912321613381,3418607994388877498,3419265914659147962,-9178973867417253589,3418607995350825320,2334868301365750006,3419265913156057725,-9178973865882699521,-9178973865781229460,3418607992885787261,3418607995347281152,2334868302527445247}', '2026-12-31 11:06:19.017595+00');
INSERT INTO @prefix@.changes VALUES (1, 1, 7, 6, 'hide notes at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohq5j22', '{3418607995350825320,-9178973867345659267,3418607992885787261}', '2026-12-31 11:06:19.317438+00');
INSERT INTO @prefix@.collections VALUES ('test.notes.note', false, false, 1798715177690, 'due', 0, false, NULL, 0, '2026-12-31 11:06:17.71543+00', NULL);
INSERT INTO @prefix@.collections VALUES ('test.notes.secret', false, false, 1798715177690, 'due', 0, false, NULL, 0, '2026-12-31 11:06:17.71543+00', NULL);
INSERT INTO @prefix@.collections VALUES ('test.notes.star', false, false, 1798715177690, 'due', 0, false, NULL, 0, '2026-12-31 11:06:17.71543+00', NULL);
INSERT INTO @prefix@.cookie_tag VALUES (true, '1d7c699c');
INSERT INTO @prefix@.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"@prefix@"', NULL, 'weir', '2026-12-31 11:06:15.721163', 0, true);
INSERT INTO @prefix@.flyway_schema_history VALUES (1, '1', 'fixed tables', 'SQL', 'V1__fixed_tables.sql', -1894977775, 'weir', '2026-12-31 11:06:15.748518', 291, true);
INSERT INTO @prefix@.generations OVERRIDING SYSTEM VALUE VALUES (1, 'notes', 'live', '2026-12-31 11:06:16.718454+00', 'a92512451bcfcc95f09e904c65d1008919c2d9b1e38782844b4e4fbaa566b9a8', 1, 'test.notes', false, '{test.notes.star,test.notes.note,test.notes.secret}', '{}', '\xa4686170702e79616d6c7901f86e616d6573706163653a20746573742e6e6f7465730a7461626c65733a0a20206e6f7465733a20746573742e6e6f7465732e6e6f74650a202073746172733a20746573742e6e6f7465732e737461720a2020736563726574733a207b636f6c6c656374696f6e3a20746573742e6e6f7465732e7365637265742c2073747562733a20747275657d0a76696577733a0a20206e6f74653a0a202020206f663a206e6f7465730a202020206669656c64733a207b73746172436f756e743a207b636f756e743a20737461722c2077686572653a207b6e6f74653a2024746869737d7d7d0a2020737461723a0a202020206f663a2073746172730a20202020756e697175653a205b5f617574686f722c206e6f74655d0a202020206669656c64733a207b6e6f74653a207b6c696e6b3a207375626a6563742c20746f3a206e6f74657d7d0a20207365637265743a207b6f663a20736563726574737d0a717565726965733a0a20206765744e6f7465733a207b6c6973743a206e6f74657d0a20207365617263684e6f7465733a207b6c6973743a206e6f74652c2077686572653a207b746578743a207b6d617463683a2024717d7d7d0a202067657453746172733a207b6c6973743a20737461722c20776974683a205b6e6f74655d7d0a2020676574536563726574733a207b6c6973743a207365637265747d0a781d6c657869636f6e732f746573742e6e6f7465732e6e6f74652e6a736f6e78e67b226c657869636f6e223a312c226964223a22746573742e6e6f7465732e6e6f7465222c2264656673223a7b226d61696e223a7b2274797065223a227265636f7264222c226b6579223a22746964222c227265636f7264223a7b2274797065223a226f626a656374222c2270726f70657274696573223a7b2274657874223a7b2274797065223a22737472696e67227d2c22776f7264436f756e74223a7b2274797065223a22696e7465676572227d2c22637265617465644174223a7b2274797065223a22737472696e67222c22666f726d6174223a226461746574696d65227d7d7d7d7d7d781d6c657869636f6e732f746573742e6e6f7465732e737461722e6a736f6e78ea7b226c657869636f6e223a312c226964223a22746573742e6e6f7465732e73746172222c2264656673223a7b226d61696e223a7b2274797065223a227265636f7264222c226b6579223a22746964222c227265636f7264223a7b2274797065223a226f626a656374222c2270726f70657274696573223a7b227375626a656374223a7b2274797065223a22726566222c22726566223a22636f6d2e617470726f746f2e7265706f2e7374726f6e67526566227d2c22637265617465644174223a7b2274797065223a22737472696e67222c22666f726d6174223a226461746574696d65227d7d7d7d7d7d781f6c657869636f6e732f746573742e6e6f7465732e7365637265742e6a736f6e78e87b226c657869636f6e223a312c226964223a22746573742e6e6f7465732e736563726574222c2264656673223a7b226d61696e223a7b2274797065223a227265636f7264222c226b6579223a22746964222c227265636f7264223a7b2274797065223a226f626a656374222c2270726f70657274696573223a7b2274657874223a7b2274797065223a22737472696e67227d2c22776f7264436f756e74223a7b2274797065223a22696e7465676572227d2c22637265617465644174223a7b2274797065223a22737472696e67222c22666f726d6174223a226461746574696d65227d7d7d7d7d7d', 1, true, NULL);
INSERT INTO @prefix@.ingest_report VALUES (true, 11, true, 0, NULL, 19, 11, '{}', '{}');
INSERT INTO @prefix@.job_lines OVERRIDING SYSTEM VALUE VALUES (1, 1, '\xa6646b696e64667265636f72646474657874785a54616b696e6720646f776e20746865207265636f72642061743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e35786b336f6871356a32326474696d657818323032362d31322d33315431313a30363a31392e3233365a64747970656874616b65646f776e66726561736f6e645370616d677375626a656374784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e35786b336f6871356a3232');
INSERT INTO @prefix@.jobs OVERRIDING SYSTEM VALUE VALUES (1, 'takedown', '\xa364756e646ff466726561736f6e645370616d677375626a656374784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e35786b336f6871356a3232', 'done', '60759471-d566-4b93-97ca-2339382e433e', '2026-12-31 11:06:23.307751+00', 0, 0, 'Taken down. It is hidden from everybody.', '2026-12-31 11:06:19.149899+00');
INSERT INTO @prefix@.labelers VALUES ('did:plc:aaaaaaaaaaaaaaaaaaaaaaaa', 1, '', 'streaming', NULL);
INSERT INTO @prefix@.labels VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohkxk22', 'did:plc:aaaaaaaaaaaaaaaaaaaaaaaa', 'spoiler', 'applies', 9223372036854775807, '\xa6636374737818323032352d30362d30315431323a30303a30302e3030305a6373696758403380f5377303a0618a210d84ba79d324c6ca2377a5b8b8ac513f2b257b4115073d95fc842133019c1defd3c5decc580a26f57148d25ed4ca178f5eafc836904a6373726378206469643a706c633a61616161616161616161616161616161616161616161616163757269784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e35786b336f686b786b32326376616c6773706f696c65726376657201');
INSERT INTO @prefix@.log_identity VALUES (true, 'UF_RMEfETz6LE_mDUNJCYA', 2);
INSERT INTO @prefix@.private_records OVERRIDING SYSTEM VALUE VALUES (1, 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222', 'did:plc:ssssssssssssssssssssssss', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', 'bafyreiffjs42zi45zfpg6clj4rtsgmlx5ozbck3liodbw6armbvnuupr24', 'CREATE', 'ab76d22a', '\xab76d22a016d3206aa77bffb0fad630eceee23da99c381697d740485c98e3b1b708116d17d8cc48df0f7c6a01609a84c77188e102b95e64b573be012772336174e30baa8e4a2eb2d3fd6a13e0e097c27546beed05702f01d3cf0451b63cdf96d0c3d246fdb66a0d62b176a8e32bf88b749c8c30ad320c7e326832427d1a80ca21efb0bbc753bc64ec1376a6f2996ea385e1dd615e0d9dd774e2f8ded674b78072c64f11291c19eb78e2b8ec6148ab3a5140b72453505f3d58fe652f813b9e93e6bdad96578293c23dc0cbc2a6f3dd48fa69a3bef9efb8d9fcaefb4227b217599aa2a94820608335d7469f778eb0ef092f533ea4a5be9da3c9080e6e6abb17165db32498c1402076bdea9be7fff3587a04ebb7b75b78f26afeb07335b031b6524c44d577ecacaeec69d6419671801b2b07d2ea56391e50eb4d2874e6cb6cac112982f2a9c993105a38bad82a530fb27ba7b67da1ceea6a1344beb75ec', '2026-12-31 11:06:18.852686+00');
INSERT INTO @prefix@.private_terms VALUES ('\x23532a0ed2f757bc5a91d0b21d4c39e2', 1);
INSERT INTO @prefix@.private_terms VALUES ('\x42855aa7f839ae748f7543bd7fc296f2', 1);
INSERT INTO @prefix@.private_terms VALUES ('\x4ba4285a41d8c0d771b2bd704f809d69', 1);
INSERT INTO @prefix@.private_terms VALUES ('\x3df1bd0d6bf3a8bebe85ca7bff57a370', 1);
INSERT INTO @prefix@.reader_offsets VALUES ('ledger', 0, 8, 0, '2026-12-31 11:06:18.94944+00');
INSERT INTO @prefix@.reader_offsets VALUES ('generation-1', 0, 8, 0, '2026-12-31 11:06:19.01103+00');
INSERT INTO @prefix@.reader_offsets VALUES ('ledger', 1, 24, 0, '2026-12-31 11:06:19.288122+00');
INSERT INTO @prefix@.reader_offsets VALUES ('generation-1', 1, 24, 0, '2026-12-31 11:06:19.317438+00');
INSERT INTO @prefix@.records VALUES ('at://did:plc:5svyoxzawev33spiftevivte/test.notes.star/3n5xk3ohfr322', '\x01711220af7bf49b1c77e349487cdb17569f7441e294152c7a9bc6aad40ad3e1c18aeb56', '3lqk7lk5g2222');
INSERT INTO @prefix@.records VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22', '\x017112201dddd455acce3684b935e7997490b4706e810f8b1bb7ff0b694b68d9483a8172', '3lqk7lk5g2322');
INSERT INTO @prefix@.records VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222', '\x017112203c61db0f2b71e65cc1938fabfd452c3e32346efca79b4f0913e003f408c648b8', '3lqk7lk5g2622');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5xk3ogyxa22', '\x01711220af7bf49b1c77e349487cdb17569f7441e294152c7a9bc6aad40ad3e1c18aeb56', '3lqk7lk5g2222');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5xk3ohf6i22', '\x01711220af7bf49b1c77e349487cdb17569f7441e294152c7a9bc6aad40ad3e1c18aeb56', '3lqk7lk5g2322');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohklf22', '\x01711220d4c0bf6f5961048b8e0d40c3647dc270787104e218493195e4256afbec44056a', '3lqk7lk5g2422');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohkxk22', '\x01711220c6c58341ffee55d2051ef9b3d70483fc522cef37b87adcc9b7ad5633c658b9a9', '3lqk7lk5g2522');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohq5j22', '\x01711220bdbe32dbc0f2629e2906c610e0b59c44cc0fb620ae447421296b04782077f8de', '3lqk7lk5g2622');
INSERT INTO @prefix@.sessions VALUES ('qkAGBfJAiBdUuMyJquNHMS7we7ICxo0_riUMvbxaJe0', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', '\xab76d22a01a27f89e90d16634f3a26341fc6f72233f800427dae04ab91c37614b4c2937576b8a97faa56dbd8d7f8a77f0f3261e3f37bc86f0a21eace7227cad1d13518a5784ba32c690fb0b93d3dd5738a85d60b4768aec0f069e3cf01e4f7489c1c66819357170afce596d5309378f6afd5313805eea9eca83b5a90a384299a321babd53a231446b7f25da69db279a38764798d69285d73a68b494fb3e2a71db24fbb8300b3b124cd572f1efaa7cc07851f475ee76cc599b1d83cbfcf3648972b62e71ce7fb3b08a492c340c2c40662d548c667ba725f7644eeef578d05b1c6e64a61dab8e5e073ddec0bbb256b40af69577fc2ee1ed72450553b86a4d34f4be0ec5bc6e693e3c5b31e1dbb2bbb7b3f76a0a0ea9dab24ba88320d72ead98df954549b7062ce859e242e736b7362fca6234e86942fa8974c75cbb26dd1a55d485aca2fa4d31ae2b0346ae899b743493aa7833cb026cc851dac4a52a7f9a61fa5bef48c218c24c6a8a2cd302b080f3032f5d46b3554f58431098f35a72855d2fb8c6d568408fe69847a7e79dda3bb4b20879803b7f206703f6915cffe7d97ba2d2700d6b0f2b3e756a7a98dbe34b8d66ce1f58f790db6e640c89bbab367407bcce456a2b0d3f8d0ff9a38fdb85532bdcd7f3c3a98b839fe5db9d9fa0b33697e621dd10f39ed07a8d8b6f132cffc0e45c67cc3374ee4b5b2103e3ac899950e945ccc8cf0d0275d61fd1361ae62ac727b8a4346ad0452fe675ad67dce518056da5c9b7b33cc0c0d04541f4bf13bbef3ab53339032663e5b50d3fd0e52bc78b729d35918d002bb1e6350044b6c3d602041be40d326b932dbdb72237c0dbd462a95798379b6971ff286be489ae463f9e9d9b222dc42593630ad7dee6483316024452a04e16897ff0421561916303038dc8dbf8efbdb4aef019cff65ac7ab418de4f9e5f1f2b266eec5ccf6952e21eaf6dea994f50e72f8ae22046924cf5c638bdd8014b63f420a53bbf9e05fba26e0e12427a4337b9b9eb157a9d96d088ad82b6e550c460b5b729bff46e861935603d0be3333a63959b1a3e931a77ee0db0c7f08ab262a3d29861270f0228ae2b588851b81c3674a5c608418eec0950ee43ea1189979e9ee88eeea5660b1019286ae7a78ac2540b7ab771f93b10575dbcbb636fb2122afa8c2a57d27fa336bc45402cbf40f81c382b94d54ac8adc381da776a1a4b73bc7b535a59c76680fcbeba37e1313e85c4aa7b60adb68a11d3be0d2c8dfb819567cb7bc9b841d1ae8ba5b669ecb824aaa755ccceb4ee91ede800d2299f5adc6391321a18bdf9a94297a29b17765cfe0813730e0e39c8291c60d1c9e0baee249f5631007347512c80a2b6c1f9e208c27fa1ff269969cb52ae5f2453e322da37c9b03d0b49a7b20dfa59424f4ea158', 0, NULL, '-infinity', '2027-01-14 11:06:19.797602+00');
INSERT INTO @prefix@.sql_views VALUES ('notes', 'notes', 'notes', 1, NULL);
INSERT INTO @prefix@.sql_views VALUES ('notes', 'stars', 'notes', 1, NULL);
INSERT INTO @prefix@.sql_views VALUES ('notes', 'secrets', 'notes', 1, NULL);
INSERT INTO @prefix@.stratos_members VALUES ('did:plc:ssssssssssssssssssssssss', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', 1, true, NULL, 1);
INSERT INTO @prefix@.stratos_reports VALUES ('did:plc:ssssssssssssssssssssssss', true, true, 1, 1, NULL, NULL, '2026-12-31 11:06:19.850681+00');
INSERT INTO @prefix@.stratos_services VALUES ('did:plc:ssssssssssssssssssssssss', 1);
INSERT INTO @prefix@.stream_position VALUES ('127.0.0.1:33929', 1, 8007303412511876851, 19);
INSERT INTO @prefix@.takedowns VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohq5j22', false, 'Spam', '2026-12-31 11:06:19.236+00', true);
INSERT INTO @prefix@.upkeep VALUES (true, 'off', NULL, NULL, NULL, '');
INSERT INTO @prefix@_gen_1._accounts VALUES ('did:plc:2l5x5sw3vowfqdkhktwmwvnr', true, NULL, 'ana.test', 1798715178825, false);
INSERT INTO @prefix@_gen_1._accounts VALUES ('did:plc:5svyoxzawev33spiftevivte', false, 'deactivated', 'cy.test', 1798715178820, false);
INSERT INTO @prefix@_gen_1._accounts VALUES ('did:plc:4x6mooryrjm5fi5w6qgdmcys', true, NULL, 'bob.test', 1798715178876, true);
INSERT INTO @prefix@_gen_1._count_stars_9c32d52836 VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22', 1, 1, 0);
INSERT INTO @prefix@_gen_1._labels VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohkxk22', 'did:plc:aaaaaaaaaaaaaaaaaaaaaaaa', 'spoiler', NULL, '\xa6636374737818323032352d30362d30315431323a30303a30302e3030305a6373696758403380f5377303a0618a210d84ba79d324c6ca2377a5b8b8ac513f2b257b4115073d95fc842133019c1defd3c5decc580a26f57148d25ed4ca178f5eafc836904a6373726378206469643a706c633a61616161616161616161616161616161616161616161616163757269784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e35786b336f686b786b32326376616c6773706f696c65726376657201');
INSERT INTO @prefix@_gen_1._labels VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohq5j22', 'operator', '!takedown', NULL, NULL);
INSERT INTO @prefix@_gen_1._quarantine VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohklf22', 'notes', 'wordCount', 'must be an integer, not a string', 'wordCount', 'type', 'bafyreiguyc7w6wlbasfy4dkaynsh3qtqpbyqjyqyjeyzlzbfnl56yrafni', '2026-12-31 11:06:18.835+00', '\xa364746578746b71756172616e74696e65646524747970656f746573742e6e6f7465732e6e6f746569776f7264436f756e74636f6e65');
INSERT INTO @prefix@_gen_1._revisions VALUES ('did:plc:5svyoxzawev33spiftevivte', '3lqk7lk5g2222', '3lqk7lk5g2222', '3lqk7lk5g2222');
INSERT INTO @prefix@_gen_1._revisions VALUES ('did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3lqk7lk5g2622', '3lqk7lk5g2622', '3lqk7lk5g2622');
INSERT INTO @prefix@_gen_1._revisions VALUES ('did:plc:4x6mooryrjm5fi5w6qgdmcys', '3lqk7lk5g2622', '3lqk7lk5g2622', '3lqk7lk5g2622');
INSERT INTO @prefix@_gen_1.notes VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3n5xk3ogm2z22', '2025-06-01 12:00:00+00', 'bafyreia53xkfllgog2clsnphtf2jbndqn2aq7cy3w77qw2klndmuqouboi', '2026-12-31 11:06:18.815+00', false, false, false, '''starred and edited'' ''and'' ''edited'' ''starred''', '\xa36474657874727374617272656420616e64206564697465646524747970656f746573742e6e6f7465732e6e6f7465696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', 'starred and edited', NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.notes VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohkxk22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5xk3ohkxk22', '2025-06-01 12:00:00+00', 'bafyreiggywbud77okxjakhxzwplqja74kiwo6n5yplomtn5nkyz4mwfzve', '2026-12-31 11:06:18.835+00', false, false, true, '''labelled'' ''labelled''', '\xa36474657874686c6162656c6c65646524747970656f746573742e6e6f7465732e6e6f7465696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', 'labelled', NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.notes VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5xk3ohq5j22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5xk3ohq5j22', '2025-06-01 12:00:00+00', 'bafyreif5xyznxqhsmkpcsbwgcdqllhcezqh3mifoir2cckllar4ca57y3y', '2026-12-31 11:06:18.835+00', true, false, true, '''taken down'' ''down'' ''taken''', '\xa364746578746a74616b656e20646f776e6524747970656f746573742e6e6f7465732e6e6f7465696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', 'taken down', NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.secrets VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3lqk7lk5g2222', '2025-06-01 12:00:00+00', 'bafyreib4mhnq6k3r4zomde4pvp6uklb6gi2g57fhtnhqse7aap2arrsixa', '2026-12-31 11:06:18.825+00', false, false, false, 'bafyreiffjs42zi45zfpg6clj4rtsgmlx5ozbck3liodbw6armbvnuupr24', 'did:plc:ssssssssssssssssssssssss', '\xa365247479706571746573742e6e6f7465732e73656372657466736f75726365a364766172796d61757468656e746963617465646773657276696365782c6469643a706c633a73737373737373737373737373737373737373737373737323617470726f746f5f706e73677375626a656374a263636964783b6261667972656966666a7334327a6934357a66706736636c6a34727473676d6c78356f7a62636b336c696f6462773661726d62766e75757072323463757269784561743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e7365637265742f336c716b376c6b356732323232696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', NULL, NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.stars VALUES ('at://did:plc:5svyoxzawev33spiftevivte/test.notes.star/3n5xk3ohfr322', 'did:plc:5svyoxzawev33spiftevivte', '3n5xk3ohfr322', '2025-06-01 12:00:00+00', 'bafyreifppp2jwhdx4neuq7g3c5lj65cb4kkbkld2tpdkvvak2pq4dcxlky', '2026-12-31 11:06:18.728+00', true, false, false, false, NULL, '\xa36524747970656f746573742e6e6f7465732e73746172677375626a656374a263636964783b62616679726569613533786b666c6c676f6732636c736e70687466326a626e64716e326171376379337737377177326b6c6e646d75716f75626f6963757269784361743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e6e6f74652f336e35786b336f676d327a32326963726561746564417474323032352d30362d30315431323a30303a30305a', 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22', '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.stars VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5xk3ogyxa22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5xk3ogyxa22', '2025-06-01 12:00:00+00', 'bafyreifppp2jwhdx4neuq7g3c5lj65cb4kkbkld2tpdkvvak2pq4dcxlky', '2026-12-31 11:06:18.833+00', false, false, false, false, '\x9681eb267313a25991bb4fffa245a851', '\xa36524747970656f746573742e6e6f7465732e73746172677375626a656374a263636964783b62616679726569613533786b666c6c676f6732636c736e70687466326a626e64716e326171376379337737377177326b6c6e646d75716f75626f6963757269784361743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e6e6f74652f336e35786b336f676d327a32326963726561746564417474323032352d30362d30315431323a30303a30305a', 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22', '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.stars VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5xk3ohf6i22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5xk3ohf6i22', '2025-06-01 12:00:00+00', 'bafyreifppp2jwhdx4neuq7g3c5lj65cb4kkbkld2tpdkvvak2pq4dcxlky', '2026-12-31 11:06:18.835+00', false, false, false, true, '\x9681eb267313a25991bb4fffa245a851', '\xa36524747970656f746573742e6e6f7465732e73746172677375626a656374a263636964783b62616679726569613533786b666c6c676f6732636c736e70687466326a626e64716e326171376379337737377177326b6c6e646d75716f75626f6963757269784361743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e6e6f74652f336e35786b336f676d327a32326963726561746564417474323032352d30362d30315431323a30303a30305a', 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5xk3ogm2z22', '2025-06-01 12:00:00+00');
SELECT pg_catalog.setval('@prefix@.generations_id_seq', 1, true);
SELECT pg_catalog.setval('@prefix@.job_lines_n_seq', 1, true);
SELECT pg_catalog.setval('@prefix@.jobs_id_seq', 1, true);
SELECT pg_catalog.setval('@prefix@.label_refusals_id_seq', 1, false);
SELECT pg_catalog.setval('@prefix@.private_records_id_seq', 1, true);
SELECT pg_catalog.setval('@prefix@.sign_ins_n_seq', 1, true);
SELECT pg_catalog.setval('@prefix@.stratos_members_change_seq', 1, true);
ALTER TABLE ONLY @prefix@.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (did);
ALTER TABLE ONLY @prefix@.arrears
    ADD CONSTRAINT arrears_pkey PRIMARY KEY (reader, log_partition, did);
ALTER TABLE ONLY @prefix@.change_lanes
    ADD CONSTRAINT change_lanes_pkey PRIMARY KEY (generation, lane);
ALTER TABLE ONLY @prefix@.changes
    ADD CONSTRAINT changes_pkey PRIMARY KEY (generation, lane, next);
ALTER TABLE ONLY @prefix@.collections
    ADD CONSTRAINT collections_pkey PRIMARY KEY (collection);
ALTER TABLE ONLY @prefix@.cookie_tag
    ADD CONSTRAINT cookie_tag_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY @prefix@.flyway_schema_history
    ADD CONSTRAINT flyway_schema_history_pk PRIMARY KEY (installed_rank);
ALTER TABLE ONLY @prefix@.full_accounts
    ADD CONSTRAINT full_accounts_pkey PRIMARY KEY (did);
ALTER TABLE ONLY @prefix@.generations
    ADD CONSTRAINT generations_pkey PRIMARY KEY (id);
ALTER TABLE ONLY @prefix@.ingest_report
    ADD CONSTRAINT ingest_report_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY @prefix@.job_lines
    ADD CONSTRAINT job_lines_pkey PRIMARY KEY (job, n);
ALTER TABLE ONLY @prefix@.job_parts
    ADD CONSTRAINT job_parts_pkey PRIMARY KEY (job, n);
ALTER TABLE ONLY @prefix@.jobs
    ADD CONSTRAINT jobs_pkey PRIMARY KEY (id);
ALTER TABLE ONLY @prefix@.label_refusals
    ADD CONSTRAINT label_refusals_pkey PRIMARY KEY (labeler, id);
ALTER TABLE ONLY @prefix@.labelers
    ADD CONSTRAINT labelers_pkey PRIMARY KEY (did);
ALTER TABLE ONLY @prefix@.labels
    ADD CONSTRAINT labels_pkey PRIMARY KEY (subject, source, value);
ALTER TABLE ONLY @prefix@.log_identity
    ADD CONSTRAINT log_identity_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY @prefix@.log_rebuild
    ADD CONSTRAINT log_rebuild_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY @prefix@.paused_hosts
    ADD CONSTRAINT paused_hosts_pkey PRIMARY KEY (host);
ALTER TABLE ONLY @prefix@.private_records
    ADD CONSTRAINT private_records_pkey PRIMARY KEY (id);
ALTER TABLE ONLY @prefix@.private_records
    ADD CONSTRAINT private_records_uri_service_key UNIQUE (uri, service);
ALTER TABLE ONLY @prefix@.private_terms
    ADD CONSTRAINT private_terms_pkey PRIMARY KEY (term, record);
ALTER TABLE ONLY @prefix@.reader_offsets
    ADD CONSTRAINT reader_offsets_pkey PRIMARY KEY (reader, log_partition);
ALTER TABLE ONLY @prefix@.records
    ADD CONSTRAINT records_pkey PRIMARY KEY (uri);
ALTER TABLE ONLY @prefix@.refusals
    ADD CONSTRAINT refusals_pkey PRIMARY KEY (did, seq, reason);
ALTER TABLE ONLY @prefix@.removed_apps
    ADD CONSTRAINT removed_apps_pkey PRIMARY KEY (app);
ALTER TABLE ONLY @prefix@.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (id);
ALTER TABLE ONLY @prefix@.sign_ins
    ADD CONSTRAINT sign_ins_n_key UNIQUE (n);
ALTER TABLE ONLY @prefix@.sign_ins
    ADD CONSTRAINT sign_ins_pkey PRIMARY KEY (id);
ALTER TABLE ONLY @prefix@.sql_reader
    ADD CONSTRAINT sql_reader_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY @prefix@.sql_views
    ADD CONSTRAINT sql_views_pkey PRIMARY KEY (app, name);
ALTER TABLE ONLY @prefix@.stratos_members
    ADD CONSTRAINT stratos_members_pkey PRIMARY KEY (service, did);
ALTER TABLE ONLY @prefix@.stratos_misses
    ADD CONSTRAINT stratos_misses_pkey PRIMARY KEY (service, uri);
ALTER TABLE ONLY @prefix@.stratos_reports
    ADD CONSTRAINT stratos_reports_pkey PRIMARY KEY (service);
ALTER TABLE ONLY @prefix@.stratos_services
    ADD CONSTRAINT stratos_services_pkey PRIMARY KEY (service);
ALTER TABLE ONLY @prefix@.stream_position
    ADD CONSTRAINT stream_position_pkey PRIMARY KEY (relay);
ALTER TABLE ONLY @prefix@.takedowns
    ADD CONSTRAINT takedowns_pkey PRIMARY KEY (target);
ALTER TABLE ONLY @prefix@.upkeep
    ADD CONSTRAINT upkeep_pkey PRIMARY KEY (singleton);
ALTER TABLE ONLY @prefix@.write_claims
    ADD CONSTRAINT write_claims_pkey PRIMARY KEY (subject);
ALTER TABLE ONLY @prefix@_gen_1._accounts
    ADD CONSTRAINT _accounts_pkey PRIMARY KEY (_author);
ALTER TABLE ONLY @prefix@_gen_1._blobs
    ADD CONSTRAINT _blobs_pkey PRIMARY KEY (_cid, _uri, table_name);
ALTER TABLE ONLY @prefix@_gen_1._count_stars_9c32d52836
    ADD CONSTRAINT _count_stars_9c32d52836_pkey PRIMARY KEY (key);
ALTER TABLE ONLY @prefix@_gen_1._labels
    ADD CONSTRAINT _labels_pkey PRIMARY KEY (subject, source, value);
ALTER TABLE ONLY @prefix@_gen_1._quarantine
    ADD CONSTRAINT _quarantine_pkey PRIMARY KEY (_uri, table_name);
ALTER TABLE ONLY @prefix@_gen_1._revisions
    ADD CONSTRAINT _revisions_pkey PRIMARY KEY (_author);
ALTER TABLE ONLY @prefix@_gen_1.notes
    ADD CONSTRAINT notes_pkey PRIMARY KEY (_uri);
ALTER TABLE ONLY @prefix@_gen_1.secrets
    ADD CONSTRAINT secrets_pkey PRIMARY KEY (_uri);
ALTER TABLE ONLY @prefix@_gen_1.stars
    ADD CONSTRAINT stars_pkey PRIMARY KEY (_uri);
CREATE INDEX accounts_by_coverage ON @prefix@.accounts USING btree (coverage) WHERE ((resync IS NULL) AND active);
CREATE INDEX accounts_by_handle ON @prefix@.accounts USING btree (handle) WHERE (handle IS NOT NULL);
CREATE INDEX accounts_by_handle_due ON @prefix@.accounts USING btree (handle_due_at);
CREATE INDEX accounts_by_host ON @prefix@.accounts USING btree (host_taken_down, host);
CREATE INDEX accounts_to_fetch ON @prefix@.accounts USING btree (fetch_host, fetch_due_at) WHERE (fetch_due_at IS NOT NULL);
CREATE INDEX changes_by_age ON @prefix@.changes USING btree (made_at);
CREATE INDEX deleted_stubs_by_age ON @prefix@.deleted_stubs USING btree (deleted_at);
CREATE INDEX flyway_schema_history_s_idx ON @prefix@.flyway_schema_history USING btree (success);
CREATE UNIQUE INDEX generations_one_of_each ON @prefix@.generations USING btree (app, state) WHERE (state <> 'retired'::text);
CREATE INDEX jobs_open ON @prefix@.jobs USING btree (id) WHERE (state = ANY (ARRAY['queued'::text, 'running'::text]));
CREATE INDEX label_refusals_by_subject ON @prefix@.label_refusals USING btree (subject);
CREATE INDEX labels_by_expiry ON @prefix@.labels USING btree (expires_us) WHERE (effect = 'applies'::text);
CREATE INDEX labels_by_source ON @prefix@.labels USING btree (source, effect);
CREATE INDEX private_records_by_author ON @prefix@.private_records USING btree (author);
CREATE INDEX private_records_by_key ON @prefix@.private_records USING btree (key_id, id);
CREATE INDEX private_records_fetched ON @prefix@.private_records USING btree (service, id) WHERE (origin = 'FETCH'::text);
CREATE INDEX private_terms_by_record ON @prefix@.private_terms USING btree (record);
CREATE INDEX refusals_by_age ON @prefix@.refusals USING btree (refused_at);
CREATE INDEX sessions_by_account ON @prefix@.sessions USING btree (did, expires_at);
CREATE INDEX sessions_by_expiry ON @prefix@.sessions USING btree (expires_at);
CREATE INDEX sign_ins_by_expiry ON @prefix@.sign_ins USING btree (expires_at);
CREATE INDEX stratos_members_by_change ON @prefix@.stratos_members USING btree (service, change);
CREATE INDEX takedowns_of_hosts ON @prefix@.takedowns USING btree (target) WHERE is_host;
CREATE INDEX write_claims_by_age ON @prefix@.write_claims USING btree (claimed_at);
CREATE INDEX _accounts_handle_handle_verified_ms__author_idx ON @prefix@_gen_1._accounts USING btree (handle, handle_verified_ms, _author) WHERE (handle IS NOT NULL);
CREATE INDEX notes__time__uri_idx ON @prefix@_gen_1.notes USING btree (_time, _uri) WHERE (NOT _hidden);
CREATE INDEX notes__words_f4978107f9_idx ON @prefix@_gen_1.notes USING gin (_words_f4978107f9) WITH (gin_pending_list_limit='256');
CREATE INDEX secrets__stub_service__indexed_at__uri_idx ON @prefix@_gen_1.secrets USING btree (_stub_service, _indexed_at, _uri) WHERE (NOT _hidden);
CREATE INDEX secrets__time__uri_idx ON @prefix@_gen_1.secrets USING btree (_time, _uri) WHERE (NOT _hidden);
CREATE INDEX stars__group_d788cf362b__time__rkey_idx ON @prefix@_gen_1.stars USING btree (_group_d788cf362b, _time, _rkey) WHERE (_group_d788cf362b IS NOT NULL);
CREATE INDEX stars__time__uri_idx ON @prefix@_gen_1.stars USING btree (_time, _uri) WHERE ((NOT _hidden) AND _in_d788cf362b);
ALTER TABLE ONLY @prefix@.arrears
    ADD CONSTRAINT arrears_reader_log_partition_fkey FOREIGN KEY (reader, log_partition) REFERENCES @prefix@.reader_offsets(reader, log_partition) ON DELETE CASCADE;
ALTER TABLE ONLY @prefix@.job_lines
    ADD CONSTRAINT job_lines_job_fkey FOREIGN KEY (job) REFERENCES @prefix@.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY @prefix@.job_parts
    ADD CONSTRAINT job_parts_job_fkey FOREIGN KEY (job) REFERENCES @prefix@.jobs(id) ON DELETE CASCADE;
ALTER TABLE ONLY @prefix@.private_terms
    ADD CONSTRAINT private_terms_record_fkey FOREIGN KEY (record) REFERENCES @prefix@.private_records(id) ON DELETE CASCADE;
