// What the dashboard shows, from top to bottom.
import { chart, figure, lights, type Panel } from "./panels.js";
import { max, min, quantile, rate, series, sum, total } from "./promql.js";

/** The refusals that lose nothing: repeats, and the frames of accounts that are hidden anyway. */
const HARMLESS = "old_seq|old_rev|already_fetched|account_inactive";

const keepingUp: Panel[] = [
  figure({
    title: "Behind the relay",
    description: "The age of the cursor. It is 0 for a quiet relay, and grows whenever ingest cannot go on.",
    unit: "s",
    queries: { age: max(series("weir_cursor_age_seconds")) },
    orange: 15,
    red: 120,
  }),
  figure({
    title: "Tables behind the log",
    description: "How long the oldest entry that the slowest app lacks has been in the log.",
    unit: "s",
    queries: { lag: max(series("weir_indexer_lag_seconds")) },
    orange: 10,
    red: 60,
  }),
  figure({
    title: "Socket to row",
    description: "99 of 100 live records were in their table this soon after their frame came. Unknown while none comes.",
    unit: "s",
    queries: { p99: quantile(0.99, "weir_socket_to_row_seconds") },
    orange: 2.5,
    red: 15,
  }),
  lights({
    title: "Connections",
    description: "Whether the active ingest has the relay, and every process that needs Kafka or PostgreSQL has them.",
    queries: {
      Relay: max(series("weir_relay_connected")),
      Kafka: min(series("weir_kafka_up")),
      PostgreSQL: min(series("weir_postgres_up")),
    },
    width: 8,
  }),
  figure({
    title: "Alerts firing",
    description: "Prometheus lists them, and docs/runbook.md says what to do about each.",
    unit: "short",
    queries: { alerts: 'count(ALERTS{job=~"$job|", alertname=~"Weir.*", alertstate="firing"}) or vector(0)' },
    orange: 1,
  }),
];

const losses: Panel[] = [
  figure({
    title: "Gap in the last day",
    description: "Whether events may have been lost. Weir then audits every account by itself.",
    unit: "bool_yes_no",
    // Not the counter: a gap is often found at a start, before the first scrape.
    queries: { gap: `${max(series("weir_last_gap_timestamp_seconds"))} > bool (time() - 86400)` },
    orange: 1,
  }),
  figure({
    title: "Frames refused",
    description: "Frames that were forged, damaged or could not be checked, in the time shown. Repeats do not count.",
    unit: "short",
    queries: { refused: total(series("weir_refusals_total", `reason!~"${HARMLESS}"`)) },
    orange: 1,
  }),
  figure({
    title: "Awaiting repair",
    description: "Accounts that may lack a commit until their PDS has been asked.",
    unit: "short",
    queries: { accounts: sum(max(series("weir_resync_queue_by_reason", 'reason=~"broken_chain|unverified|audit"'), "reason")) },
    orange: 1,
  }),
  figure({
    title: "Awaiting history",
    description: "Accounts whose older records have yet to be fetched.",
    unit: "short",
    queries: {
      accounts: sum(max(series("weir_resync_queue_by_reason", 'reason=~"listed|history|requested|reactivated"'), "reason")),
    },
    orange: 1,
  }),
  figure({
    title: "Newly quarantined",
    description: "Records that broke their lexicon in the time shown. They are kept and not served: see weir quarantine.",
    unit: "short",
    queries: { records: total(series("weir_indexer_records_total", 'outcome="quarantined"')) },
    orange: 1,
  }),
  figure({
    title: "Requests failed",
    description: "Queries that were answered with 500 or 503 in the time shown, those shed under overload included.",
    unit: "short",
    queries: { requests: total(series("weir_api_requests_total", 'status=~"500|503"')) },
    orange: 1,
  }),
];

const relay: Panel[] = [
  chart({
    title: "Frames",
    description: "All that the relay sends, by type, whether or not an app wants it.",
    unit: "cps",
    queries: { "{{type}}": rate(series("weir_frames_total"), "type") },
    stacked: true,
  }),
  chart({
    title: "Age of the cursor",
    description: "It falls while Weir catches up. Once it passes what the relay keeps, events are lost and audited for.",
    unit: "s",
    queries: { age: max(series("weir_cursor_age_seconds")) },
  }),
  chart({
    title: "The socket",
    description: "Connections, errors and gaps. A quiet relay is dialled again every 20 seconds, which is no error.",
    unit: "cps",
    queries: {
      connections: rate(series("weir_relay_connections_total")),
      errors: rate(series("weir_relay_errors_total")),
      gaps: rate(series("weir_relay_gaps_total")),
    },
  }),
];

const verification: Panel[] = [
  chart({
    title: "Commits",
    description: "Verified commits of tracked accounts, beside the frames that no app wants.",
    unit: "cps",
    queries: {
      verified: rate(series("weir_commits_verified_total")),
      "not wanted": rate(series("weir_frames_untracked_total")),
    },
  }),
  chart({
    title: "Refusals",
    description: "Frames that were not applied. old_seq and already_fetched are repeats, and normal after a restart.",
    unit: "cps",
    queries: { "{{reason}}": rate(series("weir_refusals_total"), "reason") },
    stacked: true,
  }),
  chart({
    title: "Identity look-ups",
    description: "A DID look-up that fails holds up that account's commits. A handle's only leaves it handle.invalid.",
    unit: "cps",
    queries: { "{{kind}} {{outcome}}": rate(series("weir_identity_lookups_total"), "kind", "outcome") },
  }),
];

const history: Panel[] = [
  chart({
    title: "The queue, by reason",
    description: "Accounts whose PDS must be asked. listed and history are backfill; most others are repairs.",
    unit: "short",
    queries: { "{{reason}}": max(series("weir_resync_queue_by_reason"), "reason") },
    stacked: true,
    width: 6,
  }),
  chart({
    title: "Work in hand",
    description: "Accounts that are due or wait for a retry, collections still to be listed, and the jobs of commands.",
    unit: "short",
    queries: {
      "accounts {{state}}": max(series("weir_resync_queue"), "state"),
      listings: max(series("weir_backfill_listings")),
      jobs: max(series("weir_jobs_open")),
    },
    width: 6,
  }),
  chart({
    title: "Resyncs",
    description: "Those that ended, and the attempts that failed. weir status names the failing accounts and hosts.",
    unit: "cps",
    queries: {
      ended: rate(series("weir_resyncs_total")),
      "failed: {{reason}}": rate(series("weir_resync_failures_total"), "reason"),
    },
    width: 6,
  }),
  chart({
    title: "Records fetched",
    description: "Records that backfills and repairs changed, and those left out, live or fetched, of a full account.",
    unit: "cps",
    queries: {
      changed: rate(series("weir_resync_records_total")),
      "left out": rate(series("weir_records_left_out_total")),
    },
    width: 6,
  }),
];

const log: Panel[] = [
  chart({
    title: "On the way to the log",
    description: "Frames and look-ups in ingest. At 8,192 frames it stops reading the socket.",
    unit: "short",
    queries: { unfinished: sum(series("weir_ingest_unfinished")) },
  }),
  chart({
    title: "Entries written",
    description: "Records, heads, statuses and handles, and the transactions that carried them.",
    unit: "cps",
    queries: {
      entries: rate(series("weir_log_entries_total")),
      transactions: rate(series("weir_log_transaction_seconds_count")),
    },
  }),
  chart({
    title: "Time of a transaction",
    description: "Until readers can see it. It follows the brokers' disks.",
    unit: "s",
    queries: {
      median: quantile(0.5, "weir_log_transaction_seconds"),
      p99: quantile(0.99, "weir_log_transaction_seconds"),
    },
  }),
];

const indexer: Panel[] = [
  chart({
    title: "Lag",
    description: "How long the oldest entry that each app's live tables lack has been in the log.",
    unit: "s",
    queries: { "{{app}}": max(series("weir_indexer_lag_seconds"), "app") },
  }),
  chart({
    title: "Offsets to go",
    description: "For the live tables, and for those that an apply or a replay is building beside them.",
    unit: "short",
    queries: {
      "{{app}}": max(series("weir_indexer_lag_offsets"), "app"),
      "{{app}}, rebuild": max(series("weir_indexer_rebuild_offsets"), "app"),
    },
  }),
  chart({
    title: "Socket to row, by app",
    description: "From a frame's arrival until its record can be queried. Backfills and replays are left out.",
    unit: "s",
    queries: {
      "{{app}} median": quantile(0.5, "weir_socket_to_row_seconds", "app"),
      "{{app}} p99": quantile(0.99, "weir_socket_to_row_seconds", "app"),
    },
  }),
  chart({
    title: "Records",
    description: "What became of each change. A replay counts them all again.",
    unit: "cps",
    queries: { "{{app}} {{outcome}}": rate(series("weir_indexer_records_total"), "app", "outcome") },
    stacked: true,
  }),
  chart({
    title: "Time of a batch",
    description: "99 of 100 transactions on an app's tables take less. Batches grow when the indexer is behind.",
    unit: "s",
    queries: { "{{app}}": quantile(0.99, "weir_indexer_batch_seconds", "app") },
  }),
  chart({
    title: "Quarantine",
    description: "Records that are signed, but break the app's lexicons.",
    unit: "short",
    queries: { "{{app}}": max(series("weir_quarantine_records"), "app") },
  }),
];

const api: Panel[] = [
  chart({
    title: "Requests, by status",
    description: "400 includes NotFound, and 501 is a query that no app has.",
    unit: "reqps",
    queries: { "{{status}}": rate(series("weir_api_requests_total"), "status") },
    stacked: true,
  }),
  chart({
    title: "Time to answer",
    description: "Over all requests, without the wait for a worker.",
    unit: "s",
    queries: {
      median: quantile(0.5, "weir_api_duration_seconds"),
      p95: quantile(0.95, "weir_api_duration_seconds"),
      p99: quantile(0.99, "weir_api_duration_seconds"),
    },
  }),
  chart({
    title: "Turned away",
    description: "What a limit ended on the public port, and what the admin port refused.",
    unit: "reqps",
    queries: {
      "{{limit}}": rate(series("weir_limit_refusals_total", 'port="api"'), "limit"),
      "admin port: {{reason}}": rate(series("weir_admin_refusals_total"), "reason"),
    },
  }),
  chart({
    title: "Busiest queries",
    description: "The eight that are called most at each moment.",
    unit: "reqps",
    queries: { "{{method}}": `topk(8, ${rate(series("weir_api_requests_total"), "method")})` },
  }),
  chart({
    title: "Slowest queries",
    description: "The eight with the highest 95th percentile. weir explain shows a query's statements.",
    unit: "s",
    queries: { "{{method}}": `topk(8, ${quantile(0.95, "weir_api_duration_seconds", "method")})` },
  }),
  chart({
    title: "Clients",
    description: "Open connections to the public port, and the requests that wait for a worker.",
    unit: "short",
    queries: {
      connections: sum(series("weir_http_connections", 'port="api"')),
      waiting: sum(series("weir_http_queued", 'port="api"')),
    },
  }),
];

const heap = (metric: string): string => sum(`${series(metric, 'area="heap"')} >= 0`, "instance");

const machines: Panel[] = [
  chart({
    title: "Processes",
    description: "How many run each role, and how many of the ingests stand by.",
    unit: "short",
    queries: {
      "{{role}}": sum(series("weir_role"), "role"),
      standby: sum(series("weir_ingest_state", 'state="standby"')),
    },
    width: 6,
  }),
  chart({
    title: "Stored data",
    description: "The log with its replicas, and the whole database.",
    unit: "bytes",
    queries: { log: max(series("weir_log_size_bytes")), database: max(series("weir_database_size_bytes")) },
    width: 6,
  }),
  chart({
    title: "Disk in use",
    description: "The fullest of Weir's own disks, and of the brokers'. That of a separate PostgreSQL cannot be seen.",
    unit: "percentunit",
    queries: { "{{disk}}": `1 - ${min(`${series("weir_disk_free_bytes")} / ${series("weir_disk_size_bytes")}`, "disk")}` },
    width: 6,
  }),
  chart({
    title: "Pools in use",
    description: "Connections that are in use or waited for, in the busiest process. Over 100%, threads wait.",
    unit: "percentunit",
    queries: {
      "{{pool}}": max(
        `(${series("weir_pool_active")} + ${series("weir_pool_waiting")}) / ${series("weir_pool_limit")}`,
        "pool",
      ),
    },
    width: 6,
  }),
  chart({
    title: "Processor",
    description: "Each JVM's share of the cores that it has. An embedded broker is part of it, and PostgreSQL is not.",
    unit: "percentunit",
    queries: { "{{instance}}": series("weir_process_cpu_usage") },
  }),
  chart({
    title: "Heap",
    description: "The share that is in use. It is short when even the low points stay high.",
    unit: "percentunit",
    queries: { "{{instance}}": `${heap("weir_jvm_memory_used_bytes")} / ${heap("weir_jvm_memory_max_bytes")}` },
  }),
  chart({
    title: "Garbage collection",
    description: "The share of the time that it takes.",
    unit: "percentunit",
    queries: { "{{instance}}": rate(series("weir_jvm_gc_seconds_total"), "instance") },
  }),
];

export const ROWS: [title: string, panels: Panel[]][] = [
  ["Is it keeping up?", keepingUp],
  ["Is anything being lost?", losses],
  ["Relay", relay],
  ["Verification", verification],
  ["Backfill and repair", history],
  ["Log", log],
  ["Indexer", indexer],
  ["API", api],
  ["Machines", machines],
];
