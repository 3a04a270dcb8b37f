# For compose.yaml. Elsewhere, replace dns_sd_configs with your own list of admin ports: see docs/monitoring.md.
global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # All processes of one Weir share one job, whose name starts with "weir". The alerts and the dashboard count on that.
  - job_name: weir
    basic_auth:
      username: admin
      password_file: /run/secrets/admin_password
    # A service's name has an address for each of its replicas.
    dns_sd_configs:
      - names: [ingest, indexer, api]
        type: A
        port: 8081
        refresh_interval: 15s
    relabel_configs:
      - source_labels: [__meta_dns_name]
        target_label: service
