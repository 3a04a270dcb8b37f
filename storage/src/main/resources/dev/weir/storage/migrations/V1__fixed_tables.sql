-- The Kafka topic that everything below was read from.
CREATE TABLE log_identity (
    singleton  boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    topic_id   text    NOT NULL,
    partitions integer NOT NULL
);

-- Has a row while weir rebuild-log has yet to fill the topic that replaces a lost one.
CREATE TABLE log_rebuild (
    singleton  boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    partitions integer NOT NULL
);

-- How far each reader of the log has got. A reader moves its row in the transaction that stores what it read.
CREATE TABLE reader_offsets (
    reader        text    NOT NULL,
    log_partition integer NOT NULL,
    next_offset   bigint  NOT NULL DEFAULT 0,
    leader_epoch  integer NOT NULL DEFAULT -1,
    -- When the reader was last at the log's end. A reader that can no longer trust its offsets has -infinity.
    caught_up_at  timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (reader, log_partition)
);

-- Accounts whose rows a reader is hiding or showing a slice at a time, because they are too many for one transaction.
CREATE TABLE arrears (
    reader        text    NOT NULL,
    log_partition integer NOT NULL,
    did           text COLLATE "C" NOT NULL,
    since         bigint  NOT NULL, -- the reader counts as being no further than this offset
    after         text COLLATE "C" NOT NULL, -- the URI up to which it is done
    queued_at     timestamptz NOT NULL DEFAULT clock_timestamp(), -- since when it has waited for its turn
    PRIMARY KEY (reader, log_partition, did),
    FOREIGN KEY (reader, log_partition) REFERENCES reader_offsets ON DELETE CASCADE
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
    files       bytea   NOT NULL,
    format      integer NOT NULL DEFAULT 1, -- of the files
    has_views   boolean NOT NULL DEFAULT false, -- each of its SQL views reads it, or has a problem that says why not
    problem     text -- why a retired one cannot be dropped
);
CREATE UNIQUE INDEX generations_one_of_each ON generations (app, state) WHERE state <> 'retired';

-- The journal of changes. A lane is a partition of the log, and numbers its changes without gaps.
CREATE TABLE change_lanes (
    generation integer NOT NULL,
    lane       integer NOT NULL,
    next       bigint  NOT NULL,
    PRIMARY KEY (generation, lane)
) WITH (fillfactor = 30);

-- What one batch did in one lane, kept for an hour: a line for each change from "first" to before "next".
CREATE TABLE changes (
    generation integer  NOT NULL,
    lane       integer  NOT NULL,
    next       bigint   NOT NULL,
    first      bigint   NOT NULL,
    lines      text     NOT NULL,
    topics     bigint[] NOT NULL, -- hashes, by which subscriptions tell whether it concerns them
    made_at    timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (generation, lane, next)
);
ALTER TABLE changes ALTER lines SET STORAGE EXTERNAL, ALTER topics SET STORAGE EXTERNAL;
CREATE INDEX changes_by_age ON changes (made_at);

-- Apps that the operator has removed, so that a start does not bring a bundled one back unasked.
CREATE TABLE removed_apps (
    app text PRIMARY KEY
);

-- The views APP.TABLE that are Weir's to replace, and the generation that each reads: 0 if it could not be made.
CREATE TABLE sql_views (
    app        text    NOT NULL,
    name       text    NOT NULL,
    schema     text    NOT NULL,
    generation integer NOT NULL,
    problem    text,
    PRIMARY KEY (app, name)
);

-- The password of the role that weir sql runs as, which can read those views and nothing else.
CREATE TABLE sql_reader (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    password  text    NOT NULL
);

-- Where ingest stands on each relay that it has read. Each start takes a term above all others, which makes its relay
-- the current one, and only the holder of that term may save.
CREATE TABLE stream_position (
    relay     text   PRIMARY KEY,
    term      bigint NOT NULL,
    numbering bigint NOT NULL,
    seq       bigint
);

-- What the running ingest is doing, for the other processes. It is written several times a second, and need not last.
CREATE UNLOGGED TABLE ingest_report (
    singleton  boolean  PRIMARY KEY CHECK (singleton),
    number     bigint   NOT NULL,
    connected  boolean  NOT NULL,
    unfinished integer  NOT NULL,
    problem    text,
    frames     bigint   NOT NULL,
    verified   bigint   NOT NULL,
    reasons    text[]   NOT NULL,
    refusals   bigint[] NOT NULL
);

-- The ledger: the log's last word on each tracked account, and on each record.
CREATE TABLE accounts (
    did                text COLLATE "C" PRIMARY KEY,
    rev                text,
    data               bytea,
    numbering          bigint  NOT NULL DEFAULT 0,
    seq                bigint  NOT NULL DEFAULT 0,
    resync             text,
    coverage           bigint  NOT NULL DEFAULT 0,
    fetched            text,
    records            bigint  NOT NULL DEFAULT 0, -- its rows in the table of that name
    active             boolean NOT NULL DEFAULT true,
    status             text,
    handle             text,
    handle_verified_ms bigint  NOT NULL DEFAULT 0,
    handle_state       text    NOT NULL DEFAULT 'pending',
    host               text COLLATE "C", -- of its PDS
    host_taken_down    boolean NOT NULL DEFAULT false,
    -- The schedules of fetches and handle checks are not in the log: losing them costs one early attempt.
    fetch_reason       text, -- this and the time are null unless the account is in the queue
    fetch_due_at       timestamptz,
    fetch_host         text COLLATE "C" NOT NULL DEFAULT '', -- empty until its PDS is known
    fetch_attempts     integer NOT NULL DEFAULT 0,
    fetch_problem      text,
    handle_due_at      timestamptz NOT NULL DEFAULT now() + interval '30 seconds',
    handle_attempts    integer NOT NULL DEFAULT 0
) WITH (fillfactor = 70);
CREATE INDEX accounts_by_handle_due ON accounts (handle_due_at);
CREATE INDEX accounts_to_fetch ON accounts (fetch_host, fetch_due_at) WHERE fetch_due_at IS NOT NULL;
CREATE INDEX accounts_by_coverage ON accounts (coverage) WHERE resync IS NULL AND active;
CREATE INDEX accounts_by_host ON accounts (host_taken_down, host);
CREATE INDEX accounts_by_handle ON accounts (handle) WHERE handle IS NOT NULL;

CREATE TABLE records (
    uri text COLLATE "C" PRIMARY KEY,
    cid bytea NOT NULL,
    rev text  NOT NULL
);

-- The log's last word on each subject, source and value. A label that never expires has the greatest bigint.
CREATE TABLE labels (
    subject    text COLLATE "C" NOT NULL,
    source     text COLLATE "C" NOT NULL,
    value      text COLLATE "C" NOT NULL,
    effect     text   NOT NULL CHECK (effect IN ('applies', 'ignored', 'negated')),
    expires_us bigint NOT NULL,
    label      bytea  NOT NULL,
    PRIMARY KEY (subject, source, value)
);
CREATE INDEX labels_by_expiry ON labels (expires_us) WHERE effect = 'applies';
CREATE INDEX labels_by_source ON labels (source, effect);

-- The operator's takedowns that are in force. One that the log has lost is written to it again.
CREATE TABLE takedowns (
    target    text COLLATE "C" PRIMARY KEY,
    is_host   boolean NOT NULL,
    reason    text    NOT NULL,
    taken_at  timestamptz NOT NULL,
    is_logged boolean NOT NULL
);
CREATE INDEX takedowns_of_hosts ON takedowns (target) WHERE is_host;

-- How far each labeler has been read. The state is null for one that the options no longer name.
CREATE TABLE labelers (
    did          text COLLATE "C" PRIMARY KEY,
    seq          bigint NOT NULL DEFAULT 0,
    query_cursor text   NOT NULL DEFAULT '',
    state        text,
    problem      text
);

-- Each labeler's last labels that were not taken. The subject is empty where that is what is wrong.
CREATE TABLE label_refusals (
    id         bigint GENERATED ALWAYS AS IDENTITY,
    labeler    text COLLATE "C" NOT NULL,
    subject    text COLLATE "C" NOT NULL,
    reason     text NOT NULL,
    detail     text NOT NULL,
    refused_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (labeler, id)
);
CREATE INDEX label_refusals_by_subject ON label_refusals (subject);

-- Accounts of which records have been left out since they were last fetched whole.
CREATE TABLE full_accounts (
    did    text COLLATE "C" PRIMARY KEY,
    detail text NOT NULL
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

-- The collections that ingest keeps, and how far the relay's listing of each has been read.
CREATE TABLE collections (
    collection   text    PRIMARY KEY,
    companion    boolean NOT NULL,
    dropped      boolean NOT NULL DEFAULT false, -- no app wants it any more
    -- Milliseconds since 1970. The greatest of these names the current coverage.
    wanted_since bigint  NOT NULL,
    listing      text    NOT NULL DEFAULT 'due' CHECK (listing IN ('due', 'asked', 'done')),
    -- Rises whenever a listing starts over, so that a page of the earlier round cannot move its cursor.
    round        bigint  NOT NULL DEFAULT 0,
    of_everyone  boolean NOT NULL DEFAULT false,
    cursor       text,
    attempts     integer NOT NULL DEFAULT 0,
    due_at       timestamptz NOT NULL DEFAULT now(),
    problem      text
);

-- Hosts that have failed, or have asked to be left alone.
CREATE TABLE paused_hosts (
    host    text COLLATE "C" PRIMARY KEY,
    until   timestamptz NOT NULL,
    problem text NOT NULL
);

-- What ingest owes to all accounts at once.
CREATE TABLE upkeep (
    singleton    boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    backfill     text NOT NULL DEFAULT 'off',
    -- The last time that events may have been lost, and the account after which the audit for it goes on.
    gap          text,
    gap_at       timestamptz,
    audit_after  text COLLATE "C",
    -- The account after which the slow, endless audit goes on.
    patrol_after text COLLATE "C" NOT NULL DEFAULT ''
);
INSERT INTO upkeep DEFAULT VALUES;

-- Work that a command has asked for. Whoever holds the lease runs it. Requests and lines are DAG-CBOR.
CREATE TABLE jobs (
    id          bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    kind        text   NOT NULL,
    request     bytea  NOT NULL,
    state       text   NOT NULL CHECK (state IN ('uploading', 'queued', 'running', 'done', 'failed')),
    runner      text,
    lease_until timestamptz NOT NULL DEFAULT '-infinity',
    done        bigint NOT NULL DEFAULT 0,
    total       bigint NOT NULL DEFAULT 0,
    summary     text   NOT NULL DEFAULT '',
    created_at  timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX jobs_open ON jobs (id) WHERE state IN ('queued', 'running');

CREATE TABLE job_lines (
    job  bigint NOT NULL REFERENCES jobs ON DELETE CASCADE,
    n    bigint GENERATED ALWAYS AS IDENTITY,
    line bytea  NOT NULL,
    PRIMARY KEY (job, n)
);

-- A file that a job works on, in parts.
CREATE TABLE job_parts (
    job     bigint  NOT NULL REFERENCES jobs ON DELETE CASCADE,
    n       integer NOT NULL,
    content bytea   NOT NULL,
    PRIMARY KEY (job, n)
);

-- The content of stubs. The other columns only find a row: what decides who may read it is inside "sealed".
CREATE TABLE private_records (
    id        bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
    uri       text COLLATE "C" NOT NULL,
    service   text COLLATE "C" NOT NULL,
    author    text COLLATE "C" NOT NULL,
    cid       text COLLATE "C" NOT NULL, -- as the service reported it
    origin    text  NOT NULL CHECK (origin IN ('IMPORT', 'FETCH', 'CREATE', 'EDIT')),
    key_id    text COLLATE "C" NOT NULL,
    sealed    bytea NOT NULL,
    stored_at timestamptz NOT NULL DEFAULT now(),
    UNIQUE (uri, service)
);
CREATE INDEX private_records_by_author ON private_records (author);
CREATE INDEX private_records_by_key ON private_records (key_id, id);
CREATE INDEX private_records_fetched ON private_records (service, id) WHERE origin = 'FETCH';

-- Keyed hashes of each private record's author, boundaries and links, under the key that sealed it.
CREATE TABLE private_terms (
    term   bytea  NOT NULL,
    record bigint NOT NULL REFERENCES private_records ON DELETE CASCADE,
    PRIMARY KEY (term, record)
);
CREATE INDEX private_terms_by_record ON private_terms (record);

-- Stubs that were deleted while their content was stored. The content goes unless the stub is soon back.
CREATE TABLE deleted_stubs (
    deleted_at timestamptz NOT NULL DEFAULT now(),
    uri        text COLLATE "C" NOT NULL
);
CREATE INDEX deleted_stubs_by_age ON deleted_stubs (deleted_at);

-- The record key under which a viewer's like, follow or vote is written, so that two requests make one record. The
-- subject and the gist are hashes. Losing a row costs at most a duplicate, which counts once.
CREATE TABLE write_claims (
    subject    bytea PRIMARY KEY,
    rkey       text  NOT NULL,
    gist       bytea NOT NULL,
    claimed_at timestamptz NOT NULL DEFAULT now()
);
CREATE INDEX write_claims_by_age ON write_claims (claimed_at);

-- Part of the cookies' names, so that two Weirs on one host keep theirs apart.
CREATE TABLE cookie_tag (
    singleton boolean PRIMARY KEY DEFAULT true CHECK (singleton),
    tag       text    NOT NULL DEFAULT left(gen_random_uuid()::text, 8)
);
INSERT INTO cookie_tag DEFAULT VALUES;

-- Sign-ins whose browser is away at its authorization server. The id is the hash of the state.
CREATE TABLE sign_ins (
    id         text COLLATE "C" PRIMARY KEY,
    n          bigint GENERATED ALWAYS AS IDENTITY UNIQUE,
    sealed     bytea NOT NULL,
    expires_at timestamptz NOT NULL
);
CREATE INDEX sign_ins_by_expiry ON sign_ins (expires_at);

-- Each signed-in browser, with its grant. The id is the hash of the cookie. Only the holder of the lease may refresh.
CREATE TABLE sessions (
    id          text COLLATE "C" PRIMARY KEY,
    did         text COLLATE "C" NOT NULL,
    sealed      bytea  NOT NULL,
    version     bigint NOT NULL DEFAULT 0,
    holder      text,
    lease_until timestamptz NOT NULL DEFAULT '-infinity',
    expires_at  timestamptz NOT NULL
);
CREATE INDEX sessions_by_account ON sessions (did, expires_at);
CREATE INDEX sessions_by_expiry ON sessions (expires_at);

-- Whose turn it is to fetch from each Stratos service. Only the holder of the term may store what the service sends.
CREATE TABLE stratos_services (
    service text COLLATE "C" PRIMARY KEY,
    term    bigint NOT NULL DEFAULT 1
);

-- Those whose private commits are followed, and those who have left. It grants nothing.
CREATE TABLE stratos_members (
    service   text COLLATE "C" NOT NULL,
    did       text COLLATE "C" NOT NULL,
    seq       bigint  NOT NULL DEFAULT -1, -- of the last commit that was stored
    announced boolean NOT NULL, -- by the service's stream, and not only in answer to a query
    left_at   timestamptz,
    change    bigint GENERATED BY DEFAULT AS IDENTITY, -- rises when a member joins or leaves
    PRIMARY KEY (service, did)
);
CREATE INDEX stratos_members_by_change ON stratos_members (service, change);

-- Stubs whose content was asked for in vain. Losing a row costs one early attempt.
CREATE UNLOGGED TABLE stratos_misses (
    service  text COLLATE "C" NOT NULL,
    uri      text COLLATE "C" NOT NULL,
    cid      text    NOT NULL,
    outcome  text    NOT NULL,
    attempts integer NOT NULL,
    due_at   timestamptz NOT NULL,
    PRIMARY KEY (service, uri)
);

-- How fetching from each service goes, for the other processes.
CREATE UNLOGGED TABLE stratos_reports (
    service        text COLLATE "C" PRIMARY KEY,
    has_stream     boolean NOT NULL,
    streaming      boolean NOT NULL,
    members        integer NOT NULL,
    connected      integer NOT NULL,
    stream_problem text,
    fetch_problem  text,
    written_at     timestamptz NOT NULL
);
