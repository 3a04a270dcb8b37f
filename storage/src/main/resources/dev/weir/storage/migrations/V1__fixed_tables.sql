-- The Kafka topic that everything below was read from.
CREATE TABLE log_identity (
    singleton  boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    topic_id   text    NOT NULL,
    partitions integer NOT NULL
);

-- How far each reader of the log has got. A reader moves its row in the transaction that stores what it read.
CREATE TABLE reader_offsets (
    reader        text    NOT NULL,
    log_partition integer NOT NULL,
    next_offset   bigint  NOT NULL DEFAULT 0,
    leader_epoch  integer NOT NULL DEFAULT -1,
    PRIMARY KEY (reader, log_partition)
);

-- Each generation is a schema of tables, built from the log by the app files that are stored here.
CREATE TABLE generations (
    id          integer GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    app         text    NOT NULL,
    state       text    NOT NULL CHECK (state IN ('building', 'live', 'retired')),
    state_since timestamptz NOT NULL DEFAULT now(),
    fingerprint text    NOT NULL,
    revision    integer NOT NULL DEFAULT 1,
    namespace   text    NOT NULL,
    bundled     boolean NOT NULL,
    collections text[]  NOT NULL,
    companions  text[]  NOT NULL,
    files       bytea   NOT NULL
);
CREATE UNIQUE INDEX generations_one_of_each ON generations (app, state) WHERE state <> 'retired';

-- Where ingest stands on each relay that it has read. Each start takes a term above all others, which makes its relay
-- the current one, and only the holder of that term may save.
CREATE TABLE stream_position (
    relay     text   PRIMARY KEY,
    term      bigint NOT NULL,
    numbering bigint NOT NULL,
    seq       bigint
);

-- The ledger: the log's last word on each tracked account, and on each record.
CREATE TABLE accounts (
    did                text COLLATE "C" PRIMARY KEY,
    rev                text,
    data               bytea,
    numbering          bigint  NOT NULL DEFAULT 0,
    seq                bigint  NOT NULL DEFAULT 0,
    resync             text,
    active             boolean NOT NULL DEFAULT true,
    status             text,
    handle             text,
    handle_verified_ms bigint  NOT NULL DEFAULT 0,
    handle_state       text    NOT NULL DEFAULT 'pending',
    -- The schedule of handle checks is not in the log: losing it costs one early check.
    handle_due_at      timestamptz NOT NULL DEFAULT now() + interval '30 seconds',
    handle_attempts    integer NOT NULL DEFAULT 0
) WITH (fillfactor = 70);
CREATE INDEX accounts_by_handle_due ON accounts (handle_due_at);
CREATE INDEX accounts_to_resync ON accounts (did) WHERE resync IS NOT NULL;

CREATE TABLE records (
    uri text COLLATE "C" PRIMARY KEY,
    cid bytea NOT NULL,
    rev text  NOT NULL
);

-- Frames that were not applied. The DID is empty, and the seq 0, where a frame was too damaged to tell.
CREATE TABLE refusals (
    did        text COLLATE "C" NOT NULL,
    seq        bigint NOT NULL,
    reason     text   NOT NULL,
    detail     text   NOT NULL,
    paths      text[] NOT NULL,
    refused_at timestamptz NOT NULL DEFAULT clock_timestamp(),
    PRIMARY KEY (did, seq, reason)
);
CREATE INDEX refusals_by_age ON refusals (refused_at);
