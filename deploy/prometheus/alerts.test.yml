# promtool test rules alerts.test.yml
#
# Series have a value each minute. In a case with several jobs, only the one named weir is at fault.
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: the last process leaves DNS
    interval: 1m
    input_series:
      - {series: 'weir_role{job="weir", instance="a", role="api"}', values: 1x4 stale}
    alert_rule_test:
      - {eval_time: 4m, alertname: WeirAbsent, exp_alerts: []}
      - {eval_time: 6m, alertname: WeirAbsent, exp_alerts: []}
      - eval_time: 8m
        alertname: WeirAbsent
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Prometheus reaches no Weir at all.
              runbook: docs/runbook.md#weirabsent

  - name: one of two processes stays down, and a restart or another job is no matter
    interval: 1m
    input_series:
      - {series: 'up{job="weir", instance="a"}', values: 1 0x9}
      - {series: 'up{job="weir", instance="b"}', values: 1 0 1x8}
      - {series: 'up{job="node", instance="a"}', values: 0x10}
    alert_rule_test:
      - {eval_time: 2m, alertname: WeirProcessDown, exp_alerts: []}
      - eval_time: 4m
        alertname: WeirProcessDown
        exp_alerts:
          - exp_labels: {job: weir, instance: a, severity: warning}
            exp_annotations:
              summary: a cannot be scraped.
              runbook: docs/runbook.md#weirprocessdown

  - name: a labeler stays down, while a standby reads none
    interval: 1m
    input_series:
      - {series: 'weir_labelers_down{job="weir", instance="a"}', values: 0 1x14}
      - {series: 'weir_labelers_down{job="weir", instance="b"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 9m, alertname: WeirLabelerDown, exp_alerts: []}
      - eval_time: 12m
        alertname: WeirLabelerDown
        exp_alerts:
          - exp_labels: {job: weir, severity: warning}
            exp_annotations:
              summary: A labeler cannot be read, so its new takedowns hide nothing.
              runbook: docs/runbook.md#weirlabelerdown

  - name: one indexer goes, and later the other
    interval: 1m
    input_series:
      - {series: 'weir_role{job="weir", instance="a", role="indexer"}', values: 1 stale}
      - {series: 'weir_role{job="weir", instance="b", role="indexer"}', values: 1x5 stale}
      - {series: 'weir_role{job="weir", instance="c", role="indexer"}', values: 0x10}
      - {series: 'weir_role{job="weir", instance="c", role="api"}', values: 1x10}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirRoleMissing, exp_alerts: []}
      - eval_time: 9m
        alertname: WeirRoleMissing
        exp_alerts:
          - exp_labels: {job: weir, role: indexer, severity: critical}
            exp_annotations:
              summary: No process runs the indexer role.
              runbook: docs/runbook.md#weirrolemissing

  - name: the primary blinks and then stops, and two processes make one alert
    interval: 1m
    input_series:
      - {series: 'weir_postgres_up{job="weir", instance="a", server="primary"}', values: 1 0 1 0x3 1}
      - {series: 'weir_postgres_up{job="weir", instance="b", server="primary"}', values: 1 0 1 0x3 1}
      - {series: 'weir_postgres_up{job="weir", instance="b", server="replica"}', values: 1x8}
    alert_rule_test:
      - {eval_time: 1m, alertname: WeirPostgresDown, exp_alerts: []}
      - eval_time: 5m
        alertname: WeirPostgresDown
        exp_alerts:
          - exp_labels: {job: weir, server: primary, severity: critical}
            exp_annotations:
              summary: PostgreSQL's primary does not answer.
              runbook: docs/runbook.md#weirpostgresdown
      - {eval_time: 7m, alertname: WeirPostgresDown, exp_alerts: []}

  - name: one process loses Kafka for a while
    interval: 1m
    input_series:
      - {series: 'weir_kafka_up{job="weir", instance="a"}', values: 1 0 1 0x3 1}
      - {series: 'weir_kafka_up{job="weir", instance="b"}', values: 1x8}
    alert_rule_test:
      - {eval_time: 1m, alertname: WeirKafkaDown, exp_alerts: []}
      - eval_time: 5m
        alertname: WeirKafkaDown
        exp_alerts:
          - exp_labels: {job: weir, severity: critical}
            exp_annotations:
              summary: Kafka does not answer, so nothing new is indexed.
              runbook: docs/runbook.md#weirkafkadown
      - {eval_time: 7m, alertname: WeirKafkaDown, exp_alerts: []}

  - name: the active ingest loses the relay; a standby and an ingest that is starting never had it
    interval: 1m
    input_series:
      - {series: 'weir_relay_connected{job="weir", instance="a"}', values: 1x3 0x3 1}
      - {series: 'weir_ingest_state{job="weir", instance="a", state="running"}', values: 1x9}
      - {series: 'weir_relay_connected{job="weir", instance="b"}', values: 0x9}
      - {series: 'weir_ingest_state{job="weir", instance="b", state="running"}', values: 0x9}
      - {series: 'weir_relay_connected{job="weir-starting", instance="a"}', values: 0x9}
      - {series: 'weir_ingest_state{job="weir-starting", instance="a", state="running"}', values: 0x9}
    alert_rule_test:
      - {eval_time: 3m, alertname: WeirRelayDown, exp_alerts: []}
      - eval_time: 6m
        alertname: WeirRelayDown
        exp_alerts:
          - exp_labels: {job: weir, severity: critical}
            exp_annotations:
              summary: Ingest has no connection to the relay.
              runbook: docs/runbook.md#weirrelaydown
      - {eval_time: 8m, alertname: WeirRelayDown, exp_alerts: []}

  - name: a busy relay falls silent, and a quiet one may
    interval: 1m
    input_series:
      - {series: 'weir_frames_total{job="weir", instance="a", type="commit"}', values: 0+60000x10 600000x20}
      - {series: 'weir_relay_connected{job="weir", instance="a"}', values: 1x30}
      - {series: 'weir_frames_total{job="weir", instance="b", type="commit"}', values: 0x30}
      - {series: 'weir_relay_connected{job="weir", instance="b"}', values: 0x30}
      - {series: 'weir_frames_total{job="weir-quiet", instance="a", type="commit"}', values: 0+1x10 10x20}
      - {series: 'weir_relay_connected{job="weir-quiet", instance="a"}', values: 1x30}
    alert_rule_test:
      - {eval_time: 12m, alertname: WeirRelaySilent, exp_alerts: []}
      - eval_time: 25m
        alertname: WeirRelaySilent
        exp_alerts:
          - exp_labels: {job: weir, severity: critical}
            exp_annotations:
              summary: A relay that is usually busy is connected, and sends nothing.
              runbook: docs/runbook.md#weirrelaysilent

  - name: a standby takes over and then fails too; without Kafka the cause is known
    interval: 1m
    input_series:
      - {series: 'weir_ingest_state{job="weir", instance="a", state="running"}', values: 1 0x15}
      - {series: 'weir_ingest_state{job="weir", instance="b", state="running"}', values: 0 0 1x4 0x9}
      - {series: 'weir_kafka_up{job="weir", instance="a"}', values: 1x15}
      - {series: 'weir_postgres_up{job="weir", instance="a", server="primary"}', values: 1x15}
      - {series: 'weir_ingest_state{job="weir-no-kafka", instance="a", state="running"}', values: 0x15}
      - {series: 'weir_kafka_up{job="weir-no-kafka", instance="a"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 6m, alertname: WeirIngestDown, exp_alerts: []}
      - eval_time: 12m
        alertname: WeirIngestDown
        exp_alerts:
          - exp_labels: {job: weir, severity: critical}
            exp_annotations:
              summary: No ingest is running, though Kafka and PostgreSQL answer.
              runbook: docs/runbook.md#weiringestdown

  - name: the cursor is old; without Kafka the cause is known
    interval: 1m
    input_series:
      - {series: 'weir_cursor_age_seconds{job="weir", instance="a"}', values: 1x5 600x10}
      - {series: 'weir_cursor_age_seconds{job="weir", instance="b"}', values: 0x15}
      - {series: 'weir_cursor_age_seconds{job="weir-no-kafka", instance="a"}', values: 0+60x15}
      - {series: 'weir_kafka_up{job="weir-no-kafka", instance="a"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 9m, alertname: WeirIngestBehind, exp_alerts: []}
      - eval_time: 14m
        alertname: WeirIngestBehind
        exp_alerts:
          - exp_labels: {job: weir, severity: warning}
            exp_annotations:
              summary: Ingest is 10m 0s behind the relay.
              runbook: docs/runbook.md#weiringestbehind

  - name: two processes see one app fall behind, and a third cannot tell
    interval: 1m
    input_series:
      - {series: 'weir_indexer_lag_seconds{job="weir", instance="a", app="music"}', values: 0x5 90x10}
      - {series: 'weir_indexer_lag_seconds{job="weir", instance="b", app="music"}', values: 0x5 88x10}
      - {series: 'weir_indexer_lag_seconds{job="weir", instance="c", app="music"}', values: NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN NaN}
      - {series: 'weir_indexer_lag_seconds{job="weir", instance="a", app="blog"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 7m, alertname: WeirIndexerBehind, exp_alerts: []}
      - eval_time: 12m
        alertname: WeirIndexerBehind
        exp_alerts:
          - exp_labels: {job: weir, app: music, severity: warning}
            exp_annotations:
              summary: The tables of music are 1m 30s behind the log.
              runbook: docs/runbook.md#weirindexerbehind

  - name: a gap is reported for an hour
    interval: 1m
    input_series:
      - {series: 'weir_last_gap_timestamp_seconds{job="weir", instance="a"}', values: 0x4 300x70}
    alert_rule_test:
      - {eval_time: 4m, alertname: WeirEventsLost, exp_alerts: []}
      - eval_time: 6m
        alertname: WeirEventsLost
        exp_alerts:
          - exp_labels: {job: weir, severity: warning}
            exp_annotations:
              summary: Events may have been lost in the last hour, and every account is being audited.
              runbook: docs/runbook.md#weireventslost
      - {eval_time: 66m, alertname: WeirEventsLost, exp_alerts: []}

  - name: many signatures fail; repeats and a few forgeries are usual
    interval: 1m
    input_series:
      - {series: 'weir_refusals_total{job="weir", instance="a", reason="bad_signature"}', values: 0+30x30}
      - {series: 'weir_commits_verified_total{job="weir", instance="a"}', values: 0+100x30}
      - {series: 'weir_refusals_total{job="weir-usual", instance="a", reason="old_seq"}', values: 0+500x30}
      - {series: 'weir_refusals_total{job="weir-usual", instance="a", reason="bad_signature"}', values: 0+2x30}
      - {series: 'weir_commits_verified_total{job="weir-usual", instance="a"}', values: 0+100x30}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirCommitsRefused, exp_alerts: []}
      - eval_time: 25m
        alertname: WeirCommitsRefused
        exp_alerts:
          - exp_labels: {job: weir, severity: warning}
            exp_annotations:
              summary: More than one frame is refused for every ten commits that are verified.
              runbook: docs/runbook.md#weircommitsrefused

  - name: the directory fails; handles often do
    interval: 1m
    input_series:
      - {series: 'weir_identity_lookups_total{job="weir", instance="a", kind="did", outcome="failed"}', values: 0+20x30}
      - {series: 'weir_identity_lookups_total{job="weir", instance="a", kind="did", outcome="found"}', values: 0+1x30}
      - {series: 'weir_identity_lookups_total{job="weir-usual", instance="a", kind="handle", outcome="failed"}', values: 0+90x30}
      - {series: 'weir_identity_lookups_total{job="weir-usual", instance="a", kind="did", outcome="failed"}', values: 0+3x30}
      - {series: 'weir_identity_lookups_total{job="weir-usual", instance="a", kind="did", outcome="found"}', values: 0+20x30}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirLookupsFailing, exp_alerts: []}
      - eval_time: 20m
        alertname: WeirLookupsFailing
        exp_alerts:
          - exp_labels: {job: weir, severity: warning}
            exp_annotations:
              summary: Most look-ups of DID documents fail, so commits cannot be verified.
              runbook: docs/runbook.md#weirlookupsfailing

  - name: resyncs stop ending; a long queue that moves is a backfill
    interval: 1m
    input_series:
      - {series: 'weir_resync_queue{job="weir", instance="a", state="due"}', values: 900x45}
      - {series: 'weir_resyncs_total{job="weir", instance="a"}', values: 0+5x10 50x35}
      - {series: 'weir_ingest_state{job="weir", instance="a", state="running"}', values: 1x45}
      - {series: 'weir_resync_queue{job="weir-busy", instance="a", state="due"}', values: 900x45}
      - {series: 'weir_resyncs_total{job="weir-busy", instance="a"}', values: 0+5x45}
      - {series: 'weir_ingest_state{job="weir-busy", instance="a", state="running"}', values: 1x45}
    alert_rule_test:
      - {eval_time: 20m, alertname: WeirResyncStuck, exp_alerts: []}
      - eval_time: 44m
        alertname: WeirResyncStuck
        exp_alerts:
          - exp_labels: {job: weir, severity: warning}
            exp_annotations:
              summary: Accounts are due for a backfill or a repair, and none ends.
              runbook: docs/runbook.md#weirresyncstuck

  - name: one app rejects much, over two indexers, and the other little
    interval: 1m
    input_series:
      - {series: 'weir_indexer_records_total{job="weir", instance="a", app="music", outcome="quarantined"}', values: 0+30x40}
      - {series: 'weir_indexer_records_total{job="weir", instance="b", app="music", outcome="indexed"}', values: 0+100x40}
      - {series: 'weir_indexer_records_total{job="weir", instance="a", app="blog", outcome="quarantined"}', values: 0+1x40}
      - {series: 'weir_indexer_records_total{job="weir", instance="a", app="blog", outcome="indexed"}', values: 0+100x40}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirQuarantineGrowing, exp_alerts: []}
      - eval_time: 35m
        alertname: WeirQuarantineGrowing
        exp_alerts:
          - exp_labels: {job: weir, app: music, severity: warning}
            exp_annotations:
              summary: More than one record of music is quarantined for every ten that are indexed.
              runbook: docs/runbook.md#weirquarantinegrowing

  - name: requests fail; clients' own mistakes do not count
    interval: 1m
    input_series:
      - {series: 'weir_api_requests_total{job="weir", instance="a", status="500"}', values: 0x5 0+20x15}
      - {series: 'weir_api_requests_total{job="weir", instance="b", status="200"}', values: 0+100x20}
      - {series: 'weir_api_requests_total{job="weir-usual", instance="a", status="501"}', values: 0+100x20}
      - {series: 'weir_api_requests_total{job="weir-usual", instance="a", status="400"}', values: 0+100x20}
      - {series: 'weir_api_requests_total{job="weir-usual", instance="a", status="500"}', values: 0+1x20}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirApiErrors, exp_alerts: []}
      - eval_time: 18m
        alertname: WeirApiErrors
        exp_alerts:
          - exp_labels: {job: weir, severity: critical}
            exp_annotations:
              summary: More than one request in twenty fails.
              runbook: docs/runbook.md#weirapierrors

  - name: one method is slow, one quick, and one slow but hardly called
    interval: 1m
    input_series:
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="slow", le="1.0"}', values: 0+50x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="slow", le="10.0"}', values: 0+100x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="slow", le="+Inf"}', values: 0+100x20}
      - {series: 'weir_api_duration_seconds_count{job="weir", instance="a", method="slow"}', values: 0+100x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="quick", le="1.0"}', values: 0+99x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="quick", le="10.0"}', values: 0+100x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="quick", le="+Inf"}', values: 0+100x20}
      - {series: 'weir_api_duration_seconds_count{job="weir", instance="a", method="quick"}', values: 0+100x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="rare", le="1.0"}', values: 0+0x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="rare", le="10.0"}', values: 0+1x20}
      - {series: 'weir_api_duration_seconds_bucket{job="weir", instance="a", method="rare", le="+Inf"}', values: 0+1x20}
      - {series: 'weir_api_duration_seconds_count{job="weir", instance="a", method="rare"}', values: 0+1x20}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirApiSlow, exp_alerts: []}
      - eval_time: 15m
        alertname: WeirApiSlow
        exp_alerts:
          - exp_labels: {job: weir, method: slow, severity: warning}
            exp_annotations:
              summary: More than one call of slow in twenty takes over a second.
              runbook: docs/runbook.md#weirapislow

  - name: overload lasts; a burst of it, and one greedy client, do not count
    interval: 1m
    input_series:
      - {series: 'weir_limit_refusals_total{job="weir", instance="a", port="api", limit="overload"}', values: 0 50x8 50+50x10}
      - {series: 'weir_limit_refusals_total{job="weir", instance="a", port="api", limit="rate"}', values: 0+500x20}
    alert_rule_test:
      - {eval_time: 8m, alertname: WeirOverloaded, exp_alerts: []}
      - eval_time: 19m
        alertname: WeirOverloaded
        exp_alerts:
          - exp_labels: {job: weir, limit: overload, severity: warning}
            exp_annotations:
              summary: The API keeps turning clients away at its overload limit.
              runbook: docs/runbook.md#weiroverloaded

  - name: the broker's disk fills, as two processes see
    interval: 1m
    input_series:
      - {series: 'weir_disk_free_bytes{job="weir", instance="a", disk="kafka"}', values: 50x5 5x10}
      - {series: 'weir_disk_size_bytes{job="weir", instance="a", disk="kafka"}', values: 100x15}
      - {series: 'weir_disk_free_bytes{job="weir", instance="b", disk="kafka"}', values: 50x5 5x10}
      - {series: 'weir_disk_size_bytes{job="weir", instance="b", disk="kafka"}', values: 100x15}
      - {series: 'weir_disk_free_bytes{job="weir", instance="a", disk="local"}', values: 50x15}
      - {series: 'weir_disk_size_bytes{job="weir", instance="a", disk="local"}', values: 100x15}
    alert_rule_test:
      - {eval_time: 8m, alertname: WeirDiskLow, exp_alerts: []}
      - eval_time: 14m
        alertname: WeirDiskLow
        exp_alerts:
          - exp_labels: {job: weir, disk: kafka, severity: critical}
            exp_annotations:
              summary: The kafka disk has 5% left.
              runbook: docs/runbook.md#weirdisklow

  - name: threads keep waiting; without PostgreSQL the cause is known
    interval: 1m
    input_series:
      - {series: 'weir_pool_waiting{job="weir", instance="a", pool="indexer"}', values: 0 3 0 3x10}
      - {series: 'weir_postgres_up{job="weir", instance="a", server="primary"}', values: 1x15}
      - {series: 'weir_pool_waiting{job="weir", instance="b", pool="api"}', values: 3x15}
      - {series: 'weir_postgres_up{job="weir", instance="b", server="primary"}', values: 0x15}
    alert_rule_test:
      - {eval_time: 6m, alertname: WeirPoolExhausted, exp_alerts: []}
      - eval_time: 10m
        alertname: WeirPoolExhausted
        exp_alerts:
          - exp_labels: {job: weir, instance: a, pool: indexer, severity: warning}
            exp_annotations:
              summary: The indexer pool of a has no connection to give.
              runbook: docs/runbook.md#weirpoolexhausted

  - name: one process does little but collect
    interval: 1m
    input_series:
      - {series: 'weir_jvm_gc_seconds_total{job="weir", instance="a", gc="young"}', values: 0+10x20}
      - {series: 'weir_jvm_gc_seconds_total{job="weir", instance="a", gc="old"}', values: 0+10x20}
      - {series: 'weir_jvm_gc_seconds_total{job="weir", instance="b", gc="young"}', values: 0+10x20}
    alert_rule_test:
      - {eval_time: 5m, alertname: WeirMemoryShort, exp_alerts: []}
      - eval_time: 18m
        alertname: WeirMemoryShort
        exp_alerts:
          - exp_labels: {job: weir, instance: a, severity: warning}
            exp_annotations:
              summary: a spends over a quarter of its time collecting garbage.
              runbook: docs/runbook.md#weirmemoryshort
