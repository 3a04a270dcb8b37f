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
CREATE TABLE @prefix@_gen_1._vocabulary (
    hash integer NOT NULL
);
INSERT INTO @prefix@.accounts VALUES ('did:plc:5svyoxzawev33spiftevivte', '3lqk7lk5g2222', '\x017112204312c638a12c35fceba52008bcabf79037426b3ea6c9cbfe5a57d5800d2eeb0d', 7560714472637967513, 12, NULL, 1798798689801, NULL, 1, false, 'deactivated', 'cy.test', 1798798692749, 'settled', '127.0.0.1:41187', false, NULL, NULL, '', 0, NULL, '2027-01-08 10:18:13.066929+00', 0);
INSERT INTO @prefix@.accounts VALUES ('did:plc:4x6mooryrjm5fi5w6qgdmcys', '3lqk7lk5g2622', '\x017112208dd0febbf8be6c32d6609f878acc373c8821b3cc567b313df5c0ad5796426731', 7560714472637967513, 17, NULL, 1798798689801, NULL, 5, true, NULL, 'bob.test', 1798798692793, 'settled', '127.0.0.1:41187', false, NULL, NULL, '', 0, NULL, '2027-01-08 10:18:13.066929+00', 0);
INSERT INTO @prefix@.accounts VALUES ('did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3lqk7lk5g2622', '\x017112209c211d9987d04b4bb35fb4f1eaa1e162440229c19bcc4680da982ae891d77dc5', 7560714472637967513, 19, NULL, 1798798689801, NULL, 2, true, NULL, 'ana.test', 1798798692741, 'settled', '127.0.0.1:41187', false, NULL, NULL, '', 0, NULL, '2027-01-08 10:18:13.066929+00', 0);
INSERT INTO @prefix@.change_lanes VALUES (1, -1, 1);
INSERT INTO @prefix@.change_lanes VALUES (1, 0, 1);
INSERT INTO @prefix@.change_lanes VALUES (1, 1, 7);
INSERT INTO @prefix@.changes VALUES (1, -1, 1, 0, '', '{2334868299415814144}', '2027-01-01 10:18:12.678358+00');
INSERT INTO @prefix@.changes VALUES (1, 0, 1, 0, '', '{-9178973867815613686,-9178973867808667599,3419265914391080280,3419265912833324555,-9178973867952701056,3419265912549015936}', '2027-01-01 10:18:13.093126+00');
INSERT INTO @prefix@.changes VALUES (1, 1, 6, 0, 'create notes at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulellm22
create notes at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulenjs22
create notes at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222
create secrets at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222
create stars at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5zxule3x622
create stars at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5zxuleayd22', '{-9178973867808667599,3418607993542477698,-9178973867345659267,3418607994348747007,3418607992563054091,3419265912833324555,3419265914815913367,-9178973867417253589,2334868301365750006,3419265913156057725,-9178973865882699521,-9178973865781229460,3418607992885787261,2334868302527445247,3419265914773357404,3418607993540684472}', '2027-01-01 10:18:13.243038+00');
INSERT INTO @prefix@.changes VALUES (1, 1, 7, 6, 'hide notes at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulenjs22', '{3418607993542477698,-9178973867345659267,3418607992885787261}', '2027-01-01 10:18:13.972115+00');
INSERT INTO @prefix@.collections VALUES ('test.notes.note', false, false, 1798798689801, 'due', 0, false, NULL, 0, '2027-01-01 10:18:09.912847+00', NULL);
INSERT INTO @prefix@.collections VALUES ('test.notes.star', false, false, 1798798689801, 'due', 0, false, NULL, 0, '2027-01-01 10:18:09.912847+00', NULL);
INSERT INTO @prefix@.collections VALUES ('test.notes.secret', false, false, 1798798689801, 'due', 0, false, NULL, 0, '2027-01-01 10:18:09.912847+00', NULL);
INSERT INTO @prefix@.cookie_tag VALUES (true, '1846b0fc');
INSERT INTO @prefix@.flyway_schema_history VALUES (0, NULL, '<< Flyway Schema Creation >>', 'SCHEMA', '"@prefix@"', NULL, 'weir', '2027-01-01 10:18:05.384565', 0, true);
INSERT INTO @prefix@.flyway_schema_history VALUES (1, '1', 'fixed tables', 'SQL', 'V1__fixed_tables.sql', -1894977775, 'weir', '2027-01-01 10:18:05.462678', 523, true);
INSERT INTO @prefix@.generations OVERRIDING SYSTEM VALUE VALUES (1, 'notes', 'live', '2027-01-01 10:18:07.124882+00', 'd571e0d52dac36f53a8eea1200fd8641cac7afeef0526b7c022861d07d982063', 1, 'test.notes', false, '{test.notes.star,test.notes.note,test.notes.secret}', '{}', '\xa4686170702e79616d6c7901f86e616d6573706163653a20746573742e6e6f7465730a7461626c65733a0a20206e6f7465733a20746573742e6e6f7465732e6e6f74650a202073746172733a20746573742e6e6f7465732e737461720a2020736563726574733a207b636f6c6c656374696f6e3a20746573742e6e6f7465732e7365637265742c2073747562733a20747275657d0a76696577733a0a20206e6f74653a0a202020206f663a206e6f7465730a202020206669656c64733a207b73746172436f756e743a207b636f756e743a20737461722c2077686572653a207b6e6f74653a2024746869737d7d7d0a2020737461723a0a202020206f663a2073746172730a20202020756e697175653a205b5f617574686f722c206e6f74655d0a202020206669656c64733a207b6e6f74653a207b6c696e6b3a207375626a6563742c20746f3a206e6f74657d7d0a20207365637265743a207b6f663a20736563726574737d0a717565726965733a0a20206765744e6f7465733a207b6c6973743a206e6f74657d0a20207365617263684e6f7465733a207b6c6973743a206e6f74652c2077686572653a207b746578743a207b6d617463683a2024717d7d7d0a202067657453746172733a207b6c6973743a20737461722c20776974683a205b6e6f74655d7d0a2020676574536563726574733a207b6c6973743a207365637265747d0a781d6c657869636f6e732f746573742e6e6f7465732e6e6f74652e6a736f6e78e67b226c657869636f6e223a312c226964223a22746573742e6e6f7465732e6e6f7465222c2264656673223a7b226d61696e223a7b2274797065223a227265636f7264222c226b6579223a22746964222c227265636f7264223a7b2274797065223a226f626a656374222c2270726f70657274696573223a7b2274657874223a7b2274797065223a22737472696e67227d2c22776f7264436f756e74223a7b2274797065223a22696e7465676572227d2c22637265617465644174223a7b2274797065223a22737472696e67222c22666f726d6174223a226461746574696d65227d7d7d7d7d7d781d6c657869636f6e732f746573742e6e6f7465732e737461722e6a736f6e78ea7b226c657869636f6e223a312c226964223a22746573742e6e6f7465732e73746172222c2264656673223a7b226d61696e223a7b2274797065223a227265636f7264222c226b6579223a22746964222c227265636f7264223a7b2274797065223a226f626a656374222c2270726f70657274696573223a7b227375626a656374223a7b2274797065223a22726566222c22726566223a22636f6d2e617470726f746f2e7265706f2e7374726f6e67526566227d2c22637265617465644174223a7b2274797065223a22737472696e67222c22666f726d6174223a226461746574696d65227d7d7d7d7d7d781f6c657869636f6e732f746573742e6e6f7465732e7365637265742e6a736f6e78e87b226c657869636f6e223a312c226964223a22746573742e6e6f7465732e736563726574222c2264656673223a7b226d61696e223a7b2274797065223a227265636f7264222c226b6579223a22746964222c227265636f7264223a7b2274797065223a226f626a656374222c2270726f70657274696573223a7b2274657874223a7b2274797065223a22737472696e67227d2c22776f7264436f756e74223a7b2274797065223a22696e7465676572227d2c22637265617465644174223a7b2274797065223a22737472696e67222c22666f726d6174223a226461746574696d65227d7d7d7d7d7d', 1, true, NULL);
INSERT INTO @prefix@.ingest_report VALUES (true, 21, true, 0, NULL, 19, 11, '{}', '{}');
INSERT INTO @prefix@.job_lines OVERRIDING SYSTEM VALUE VALUES (1, 1, '\xa6646b696e64667265636f72646474657874785a54616b696e6720646f776e20746865207265636f72642061743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e357a78756c656e6a7332326474696d657818323032372d30312d30315431303a31383a31332e3831385a64747970656874616b65646f776e66726561736f6e645370616d677375626a656374784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e357a78756c656e6a733232');
INSERT INTO @prefix@.jobs OVERRIDING SYSTEM VALUE VALUES (1, 'takedown', '\xa364756e646ff466726561736f6e645370616d677375626a656374784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e357a78756c656e6a733232', 'done', '09e83788-0104-43cb-8d13-5ad7b89adbf3', '2027-01-01 10:18:17.970725+00', 0, 0, 'Taken down. It is hidden from everybody.', '2027-01-01 10:18:13.596124+00');
INSERT INTO @prefix@.labelers VALUES ('did:plc:aaaaaaaaaaaaaaaaaaaaaaaa', 1, '', 'streaming', NULL);
INSERT INTO @prefix@.labels VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulellm22', 'did:plc:aaaaaaaaaaaaaaaaaaaaaaaa', 'spoiler', 'applies', 9223372036854775807, '\xa6636374737818323032352d30362d30315431323a30303a30302e3030305a637369675840e6f7273f5769dfc6f0978a9a330cb51806ffa8e0c776dadc67e17a369ace2fd508c924562acae3575ea647324ecbb5d077f96b6c02f32a8212f3df1007c2203d6373726378206469643a706c633a61616161616161616161616161616161616161616161616163757269784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e357a78756c656c6c6d32326376616c6773706f696c65726376657201');
INSERT INTO @prefix@.log_identity VALUES (true, 'J49oLyaeSR6unBqJSP8zbw', 2);
INSERT INTO @prefix@.private_records OVERRIDING SYSTEM VALUE VALUES (1, 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222', 'did:plc:ssssssssssssssssssssssss', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', 'bafyreiffjs42zi45zfpg6clj4rtsgmlx5ozbck3liodbw6armbvnuupr24', 'CREATE', '5040d33e', '\x5040d33e01af3f83fec2fffe60285fa9bc9fe1241495597cce8974bf3b82c041cc37a72426973efb2a7a5d17d16625fdc3f8d5d712a49b80e0e5eded493bb06f2f156483fc44f9fc0fb10780938e471afa90404a3a279fe044036ce7f3d4ab8e7e28806ee925231a07cd017e5120026ee934db13924d0b1da7c72b71781eaa53d5de8e6e091c58d6d52ea8a6e3560aa3a8e89e3852a203a0a0793be8a99a56ab98391962dc83158e2c2a332e744c504be3cc3f7f763961947d0a263a0653a8eb9f1aa3073d98c8177156de75ef2931c86c3b3d33bcf6f4c9e3ad6e4a2ad03792d4d3a691a7198702b67ba1dc0415bb827997d2e3dd36d2551631f097dc513c3f10d6d86050b659a8ea01f2b7734216fb0984faf0c74053dbfe392e7f375e68fdc9a474bef5aa9c38734c507f5272feac0d159ffa70033ae210eeb589c41f88bd52022d97bfd020d56c40d919356f49b377e32d0846282c8dffc1ebbc', '2027-01-01 10:18:12.678358+00');
INSERT INTO @prefix@.private_terms VALUES ('\x22c7d7b7f194b1d4d83c8e5e377c37ed', 1);
INSERT INTO @prefix@.private_terms VALUES ('\xcb8f5e75732a2bded6ab60d65f982c9f', 1);
INSERT INTO @prefix@.private_terms VALUES ('\x261c6c6a8ec5534f1f5c108e2633de40', 1);
INSERT INTO @prefix@.private_terms VALUES ('\x767af9c18c0424e4bfcb34a10c06759a', 1);
INSERT INTO @prefix@.reader_offsets VALUES ('ledger', 0, 10, 0, '2027-01-01 10:18:13.066929+00');
INSERT INTO @prefix@.reader_offsets VALUES ('generation-1', 0, 10, 0, '2027-01-01 10:18:13.093126+00');
INSERT INTO @prefix@.reader_offsets VALUES ('ledger', 1, 25, 0, '2027-01-01 10:18:13.929731+00');
INSERT INTO @prefix@.reader_offsets VALUES ('generation-1', 1, 25, 0, '2027-01-01 10:18:13.972115+00');
INSERT INTO @prefix@.records VALUES ('at://did:plc:5svyoxzawev33spiftevivte/test.notes.star/3n5zxulehbd22', '\x017112209dcc198782b9c2e7779afad18aa646e80ab35d59d0ab83c06423277ebb716230', '3lqk7lk5g2222');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5zxule3x622', '\x017112209dcc198782b9c2e7779afad18aa646e80ab35d59d0ab83c06423277ebb716230', '3lqk7lk5g2222');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5zxuleayd22', '\x017112209dcc198782b9c2e7779afad18aa646e80ab35d59d0ab83c06423277ebb716230', '3lqk7lk5g2322');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxuleldt22', '\x01711220d4c0bf6f5961048b8e0d40c3647dc270787104e218493195e4256afbec44056a', '3lqk7lk5g2422');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulellm22', '\x01711220c6c58341ffee55d2051ef9b3d70483fc522cef37b87adcc9b7ad5633c658b9a9', '3lqk7lk5g2522');
INSERT INTO @prefix@.records VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulenjs22', '\x01711220bdbe32dbc0f2629e2906c610e0b59c44cc0fb620ae447421296b04782077f8de', '3lqk7lk5g2622');
INSERT INTO @prefix@.records VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222', '\x017112201dddd455acce3684b935e7997490b4706e810f8b1bb7ff0b694b68d9483a8172', '3lqk7lk5g2322');
INSERT INTO @prefix@.records VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222', '\x017112203c61db0f2b71e65cc1938fabfd452c3e32346efca79b4f0913e003f408c648b8', '3lqk7lk5g2622');
INSERT INTO @prefix@.sessions VALUES ('K_6RHrRoIcXmOujjfL7EFTSaxsXnn_BcfdcNJUkijjw', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', '\x5040d33e0138809b4365e5feb6ea09056315da88682890d9e2a222d6c4f2aeeb3166a9883d124a13f2f17b0bafb79eae5cef6da30d53820211e2fa5924647a9fcad8614f0dbbdd067600ca0f6fda0629407c37ec26fb74451f24ff771b3e262daa519b1db2da9374790fde1f720ec946affade8be1e63847585089b9ea01e1e5f458526b5b8163b9b4266579639772eff874fba06f354267eacc6df55918fd8fba76c56f35da3e448f4ed5fb59973365799980dc6582576c768ad0ec837b7c09949784a6191e08d556e123749fecb5665f22cfefeb8d2a713b5aca4a83bea7ce775bb8225fdee92bc4cd1acd1f4f269f73c266b77e623f93e7cf3b02dd2554d0f5efe4c207ce19787f0648bb9fc3fa31278b06de85e9e75274403c691253356a071bc1475d93ade55f159d68de53944ec5d7c9bc93f8e06a464837cd72e21294c0133e782a5fda6c9a06674aba70a4c31486f1222da5284c3d2b0ff616fd49590a1957270704b170acad7fe4f87ba403dd3385f32afdfa0c61b235807923d1606d53caeeeba063c72c1fc588e6739d40af0db9d2b2d492e3251689a55ddb715fcf7438519baf49d7ffd70c9df971aba3fdf560c651c3d0a4c55d4dbd0f57f636985c4c2fad56f9aadac16122eef8f10b68682f09ea74162c99792b90c5ec7f6ac366cb8e9de15ea2a4893b8c63bd23b59a6f6a3f2ce1ad2134ea4c82c75b2b9e29f5cbad2d747ca82b0a2a1f24c645b0e84de2434fa1b3ccdc6ccb82a4fd94dadaa46b7f167c4b45f6cb9baa553fd2ce122b77a6dbbce9c631163253ca4bcdba572c664a09f8fe0206dfbd6dbe53b900bb75a1c93ba4d35dfe6b6b1928e681c84f409b334a45694aa178568369a1028bac7a2056489d010d732ba71644301dd9c882a7ff02cb74f823786b9a72e5a2ba1b5428b3c34d61b90ac6f219af3d15b1a88a51dd9708b5f7b62d7c1c88c3c55ccfbc75b8887b8778f4fe909619c004ed2ec86fa70ed8330130766fbb4d4619695dd8b45d85658bc190c52607e11788431a072ef1bc762472d6161ce80fff5dc16e3328f881ed4a8a858e3e274f9fad757125b2df9d9c1ec078e27473c04c450d7c3d58ce5710aaad270867adebfdd5278e094ee453b58159af7ed1cf1d5d9efb85d7bf0aa9e3519c56d1eef60877e311401b25c730a47de950fa4407db21bccec21fb6acf95fde519146e10d403b7e0c61c3e6708cd0252d9924ff3ec44d7989e954f9eb220b70892e606fc1c0cb6601e2a7450f274f8e85b2bd0846ed6edbf1a23f98a358add705da0b953faf1cc9394b291a152cbd3a46dad9ec71d8077fa83d1859a4f9f48406a5ea4b14781fb9bbbf9e3114f02a123ea8efe1a24d0b37e0805b8c721e7c2a73691652c4a22f527bc215761b208da2a7df9c9137f4d9', 0, NULL, '-infinity', '2027-01-15 10:18:14.824557+00');
INSERT INTO @prefix@.sql_views VALUES ('notes', 'notes', 'notes', 1, NULL);
INSERT INTO @prefix@.sql_views VALUES ('notes', 'stars', 'notes', 1, NULL);
INSERT INTO @prefix@.sql_views VALUES ('notes', 'secrets', 'notes', 1, NULL);
INSERT INTO @prefix@.stratos_members VALUES ('did:plc:ssssssssssssssssssssssss', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', 1, true, NULL, 1);
INSERT INTO @prefix@.stratos_reports VALUES ('did:plc:ssssssssssssssssssssssss', true, true, 1, 1, NULL, NULL, '2027-01-01 10:18:14.487083+00');
INSERT INTO @prefix@.stratos_services VALUES ('did:plc:ssssssssssssssssssssssss', 1);
INSERT INTO @prefix@.stream_position VALUES ('127.0.0.1:41187', 1, 7560714472637967513, 19);
INSERT INTO @prefix@.takedowns VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulenjs22', false, 'Spam', '2027-01-01 10:18:13.818+00', true);
INSERT INTO @prefix@.upkeep VALUES (true, 'off', NULL, NULL, NULL, '');
INSERT INTO @prefix@_gen_1._accounts VALUES ('did:plc:5svyoxzawev33spiftevivte', false, 'deactivated', 'cy.test', 1798798692749, false);
INSERT INTO @prefix@_gen_1._accounts VALUES ('did:plc:2l5x5sw3vowfqdkhktwmwvnr', true, NULL, 'ana.test', 1798798692741, false);
INSERT INTO @prefix@_gen_1._accounts VALUES ('did:plc:4x6mooryrjm5fi5w6qgdmcys', true, NULL, 'bob.test', 1798798692793, true);
INSERT INTO @prefix@_gen_1._count_stars_9c32d52836 VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222', 1, 1, 0);
INSERT INTO @prefix@_gen_1._labels VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulellm22', 'did:plc:aaaaaaaaaaaaaaaaaaaaaaaa', 'spoiler', NULL, '\xa6636374737818323032352d30362d30315431323a30303a30302e3030305a637369675840e6f7273f5769dfc6f0978a9a330cb51806ffa8e0c776dadc67e17a369ace2fd508c924562acae3575ea647324ecbb5d077f96b6c02f32a8212f3df1007c2203d6373726378206469643a706c633a61616161616161616161616161616161616161616161616163757269784361743a2f2f6469643a706c633a3478366d6f6f7279726a6d3566693577367167646d6379732f746573742e6e6f7465732e6e6f74652f336e357a78756c656c6c6d32326376616c6773706f696c65726376657201');
INSERT INTO @prefix@_gen_1._labels VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulenjs22', 'operator', '!takedown', NULL, NULL);
INSERT INTO @prefix@_gen_1._quarantine VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxuleldt22', 'notes', 'wordCount', 'must be an integer, not a string', 'wordCount', 'type', 'bafyreiguyc7w6wlbasfy4dkaynsh3qtqpbyqjyqyjeyzlzbfnl56yrafni', '2027-01-01 10:18:12.721+00', '\xa364746578746b71756172616e74696e65646524747970656f746573742e6e6f7465732e6e6f746569776f7264436f756e74636f6e65');
INSERT INTO @prefix@_gen_1._revisions VALUES ('did:plc:5svyoxzawev33spiftevivte', '3lqk7lk5g2222', '3lqk7lk5g2222', '3lqk7lk5g2222');
INSERT INTO @prefix@_gen_1._revisions VALUES ('did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3lqk7lk5g2622', '3lqk7lk5g2622', '3lqk7lk5g2622');
INSERT INTO @prefix@_gen_1._revisions VALUES ('did:plc:4x6mooryrjm5fi5w6qgdmcys', '3lqk7lk5g2622', '3lqk7lk5g2622', '3lqk7lk5g2622');
INSERT INTO @prefix@_gen_1._vocabulary VALUES (1488311);
INSERT INTO @prefix@_gen_1._vocabulary VALUES (4534283);
INSERT INTO @prefix@_gen_1._vocabulary VALUES (5064490);
INSERT INTO @prefix@_gen_1._vocabulary VALUES (9623723);
INSERT INTO @prefix@_gen_1._vocabulary VALUES (10274206);
INSERT INTO @prefix@_gen_1._vocabulary VALUES (12250650);
INSERT INTO @prefix@_gen_1.notes VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulellm22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5zxulellm22', '2025-06-01 12:00:00+00', 'bafyreiggywbud77okxjakhxzwplqja74kiwo6n5yplomtn5nkyz4mwfzve', '2027-01-01 10:18:12.721+00', false, false, true, '''labelled'' ''labelled''', '\xa36474657874686c6162656c6c65646524747970656f746573742e6e6f7465732e6e6f7465696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', 'labelled', NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.notes VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3n5zxulcvl222', '2025-06-01 12:00:00+00', 'bafyreia53xkfllgog2clsnphtf2jbndqn2aq7cy3w77qw2klndmuqouboi', '2027-01-01 10:18:12.74+00', false, false, false, '''starred and edited'' ''and'' ''edited'' ''starred''', '\xa36474657874727374617272656420616e64206564697465646524747970656f746573742e6e6f7465732e6e6f7465696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', 'starred and edited', NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.notes VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.note/3n5zxulenjs22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5zxulenjs22', '2025-06-01 12:00:00+00', 'bafyreif5xyznxqhsmkpcsbwgcdqllhcezqh3mifoir2cckllar4ca57y3y', '2027-01-01 10:18:12.722+00', true, false, true, '''taken down'' ''down'' ''taken''', '\xa364746578746a74616b656e20646f776e6524747970656f746573742e6e6f7465732e6e6f7465696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', 'taken down', NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.secrets VALUES ('at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.secret/3lqk7lk5g2222', 'did:plc:2l5x5sw3vowfqdkhktwmwvnr', '3lqk7lk5g2222', '2025-06-01 12:00:00+00', 'bafyreib4mhnq6k3r4zomde4pvp6uklb6gi2g57fhtnhqse7aap2arrsixa', '2027-01-01 10:18:12.741+00', false, false, false, 'bafyreiffjs42zi45zfpg6clj4rtsgmlx5ozbck3liodbw6armbvnuupr24', 'did:plc:ssssssssssssssssssssssss', '\xa365247479706571746573742e6e6f7465732e73656372657466736f75726365a364766172796d61757468656e746963617465646773657276696365782c6469643a706c633a73737373737373737373737373737373737373737373737323617470726f746f5f706e73677375626a656374a263636964783b6261667972656966666a7334327a6934357a66706736636c6a34727473676d6c78356f7a62636b336c696f6462773661726d62766e75757072323463757269784561743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e7365637265742f336c716b376c6b356732323232696372656174656441747818323032352d30362d30315431323a30303a30302e3030305a', NULL, NULL, '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.stars VALUES ('at://did:plc:5svyoxzawev33spiftevivte/test.notes.star/3n5zxulehbd22', 'did:plc:5svyoxzawev33spiftevivte', '3n5zxulehbd22', '2025-06-01 12:00:00+00', 'bafyreie5zqmypavzyltxpgx22gfkmrxibkzv2woqvob4azbde57lw4lcga', '2027-01-01 10:18:12.68+00', true, false, false, false, NULL, '\xa36524747970656f746573742e6e6f7465732e73746172677375626a656374a263636964783b62616679726569613533786b666c6c676f6732636c736e70687466326a626e64716e326171376379337737377177326b6c6e646d75716f75626f6963757269784361743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e6e6f74652f336e357a78756c63766c3232326963726561746564417474323032352d30362d30315431323a30303a30305a', 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222', '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.stars VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5zxule3x622', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5zxule3x622', '2025-06-01 12:00:00+00', 'bafyreie5zqmypavzyltxpgx22gfkmrxibkzv2woqvob4azbde57lw4lcga', '2027-01-01 10:18:12.71+00', false, false, false, false, '\xb974be20140dd2e629b89e7c078105cb', '\xa36524747970656f746573742e6e6f7465732e73746172677375626a656374a263636964783b62616679726569613533786b666c6c676f6732636c736e70687466326a626e64716e326171376379337737377177326b6c6e646d75716f75626f6963757269784361743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e6e6f74652f336e357a78756c63766c3232326963726561746564417474323032352d30362d30315431323a30303a30305a', 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222', '2025-06-01 12:00:00+00');
INSERT INTO @prefix@_gen_1.stars VALUES ('at://did:plc:4x6mooryrjm5fi5w6qgdmcys/test.notes.star/3n5zxuleayd22', 'did:plc:4x6mooryrjm5fi5w6qgdmcys', '3n5zxuleayd22', '2025-06-01 12:00:00+00', 'bafyreie5zqmypavzyltxpgx22gfkmrxibkzv2woqvob4azbde57lw4lcga', '2027-01-01 10:18:12.711+00', false, false, false, true, '\xb974be20140dd2e629b89e7c078105cb', '\xa36524747970656f746573742e6e6f7465732e73746172677375626a656374a263636964783b62616679726569613533786b666c6c676f6732636c736e70687466326a626e64716e326171376379337737377177326b6c6e646d75716f75626f6963757269784361743a2f2f6469643a706c633a326c357835737733766f776671646b686b74776d77766e722f746573742e6e6f7465732e6e6f74652f336e357a78756c63766c3232326963726561746564417474323032352d30362d30315431323a30303a30305a', 'at://did:plc:2l5x5sw3vowfqdkhktwmwvnr/test.notes.note/3n5zxulcvl222', '2025-06-01 12:00:00+00');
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
ALTER TABLE ONLY @prefix@_gen_1._vocabulary
    ADD CONSTRAINT _vocabulary_pkey PRIMARY KEY (hash);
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
CREATE INDEX notes__words_f4978107f9_idx ON @prefix@_gen_1.notes USING gin (_words_f4978107f9) WITH (gin_pending_list_limit='64');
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
