# Each alert has an entry in docs/runbook.md, and cases in alerts.test.yml.
#
# A job is one Weir, however many processes it has. Counters are added over its processes. Of a gauge that several of
# them measure, the worst counts. A symptom keeps quiet while its known cause is there.
groups:
  - name: weir-processes
    rules:
      - alert: WeirAbsent
        expr: absent(weir_role)
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: Prometheus reaches no Weir at all.
          runbook: docs/runbook.md#weirabsent

      - alert: WeirProcessDown
        expr: up{job=~"weir.*"} == 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped."
          runbook: docs/runbook.md#weirprocessdown

      - alert: WeirRoleMissing
        expr: max by (job, role) (weir_role) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No process runs the {{ $labels.role }} role.
          runbook: docs/runbook.md#weirrolemissing

  - name: weir-pipeline
    rules:
      - alert: WeirPostgresDown
        expr: min by (job, server) (weir_postgres_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: PostgreSQL's {{ $labels.server }} does not answer.
          runbook: docs/runbook.md#weirpostgresdown

      - alert: WeirKafkaDown
        expr: min by (job) (weir_kafka_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Kafka does not answer, so nothing new is indexed.
          runbook: docs/runbook.md#weirkafkadown

      - alert: WeirRelayDown
        expr: max by (job) (weir_relay_connected and ignoring (state) weir_ingest_state{state="running"} == 1) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Ingest has no connection to the relay.
          runbook: docs/runbook.md#weirrelaydown

      - alert: WeirRelaySilent
        expr: |
          sum by (job) (rate(weir_frames_total[5m])) == 0
          and sum by (job) (rate(weir_frames_total[1d])) > 1
          and max by (job) (weir_relay_connected) == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: A relay that is usually busy is connected, and sends nothing.
          runbook: docs/runbook.md#weirrelaysilent

      - alert: WeirLabelerDown
        expr: max by (job) (weir_labelers_down) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A labeler cannot be read, so its new takedowns hide nothing.
          runbook: docs/runbook.md#weirlabelerdown

      - alert: WeirIngestDown
        expr: |
          max by (job) (weir_ingest_state{state="running"}) == 0
          unless on (job) (weir_postgres_up{server="primary"} == 0 or weir_kafka_up == 0)
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: No ingest is running, though Kafka and PostgreSQL answer.
          runbook: docs/runbook.md#weiringestdown

      - alert: WeirIngestBehind
        expr: |
          max by (job) (weir_cursor_age_seconds) > 120
          unless on (job) ALERTS{alertname=~"Weir(Postgres|Kafka|Relay|Ingest)Down", alertstate="firing", server!="replica"}
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Ingest is {{ $value | humanizeDuration }} behind the relay.
          runbook: docs/runbook.md#weiringestbehind

      - alert: WeirIndexerBehind
        expr: max by (job, app) (weir_indexer_lag_seconds) > 60
        for: 3m
        labels: {severity: warning}
        annotations:
          summary: The tables of {{ $labels.app }} are {{ $value | humanizeDuration }} behind the log.
          runbook: docs/runbook.md#weirindexerbehind

  - name: weir-losses
    rules:
      - alert: WeirEventsLost
        expr: max by (job) (weir_last_gap_timestamp_seconds > 0) > time() - 3600
        labels: {severity: warning}
        annotations:
          summary: Events may have been lost in the last hour, and every account is being audited.
          runbook: docs/runbook.md#weireventslost

      - alert: WeirCommitsRefused
        expr: |
          sum by (job) (increase(weir_refusals_total{reason!~"old_seq|old_rev|already_fetched|account_inactive"}[15m]))
          > 10 + 0.1 * sum by (job) (increase(weir_commits_verified_total[15m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than one frame is refused for every ten commits that are verified.
          runbook: docs/runbook.md#weircommitsrefused

      - alert: WeirLookupsFailing
        expr: |
          sum by (job) (increase(weir_identity_lookups_total{kind="did", outcome="failed"}[5m]))
          > 5 + sum by (job) (increase(weir_identity_lookups_total{kind="did", outcome!="failed"}[5m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Most look-ups of DID documents fail, so commits cannot be verified.
          runbook: docs/runbook.md#weirlookupsfailing

      - alert: WeirResyncStuck
        expr: |
          max by (job) (weir_resync_queue{state="due"}) > 0
          and sum by (job) (rate(weir_resyncs_total[15m])) == 0
          and max by (job) (weir_ingest_state{state="running"}) == 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Accounts are due for a backfill or a repair, and none ends.
          runbook: docs/runbook.md#weirresyncstuck

      - alert: WeirQuarantineGrowing
        expr: |
          sum by (job, app) (increase(weir_indexer_records_total{outcome="quarantined"}[30m]))
          > 10 + 0.1 * sum by (job, app) (increase(weir_indexer_records_total{outcome="indexed"}[30m]))
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than one record of {{ $labels.app }} is quarantined for every ten that are indexed.
          runbook: docs/runbook.md#weirquarantinegrowing

  - name: weir-serving
    rules:
      - alert: WeirApiErrors
        expr: |
          sum by (job) (increase(weir_api_requests_total{status=~"500|503"}[5m]))
          > 2 + 0.05 * sum by (job) (increase(weir_api_requests_total[5m]))
          unless on (job) weir_postgres_up == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: More than one request in twenty fails.
          runbook: docs/runbook.md#weirapierrors

      - alert: WeirApiSlow
        expr: |
          histogram_quantile(0.95, sum by (job, method, le) (rate(weir_api_duration_seconds_bucket[5m]))) > 1
          and sum by (job, method) (increase(weir_api_duration_seconds_count[5m])) > 10
          unless on (job) weir_postgres_up == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: More than one call of {{ $labels.method }} in twenty takes over a second.
          runbook: docs/runbook.md#weirapislow

      - alert: WeirOverloaded
        expr: sum by (job, limit) (rate(weir_limit_refusals_total{port="api", limit=~"overload|connections|memory"}[2m])) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The API keeps turning clients away at its {{ $labels.limit }} limit.
          runbook: docs/runbook.md#weiroverloaded

  - name: weir-resources
    rules:
      - alert: WeirDiskLow
        expr: min by (job, disk) (weir_disk_free_bytes / weir_disk_size_bytes) < 0.1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: The {{ $labels.disk }} disk has {{ $value | humanizePercentage }} left.
          runbook: docs/runbook.md#weirdisklow

      - alert: WeirPoolExhausted
        expr: max by (job, instance, pool) (weir_pool_waiting) > 0 unless on (job, instance) weir_postgres_up == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: The {{ $labels.pool }} pool of {{ $labels.instance }} has no connection to give.
          runbook: docs/runbook.md#weirpoolexhausted

      - alert: WeirMemoryShort
        expr: sum by (job, instance) (rate(weir_jvm_gc_seconds_total[5m])) > 0.25
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} spends over a quarter of its time collecting garbage."
          runbook: docs/runbook.md#weirmemoryshort
