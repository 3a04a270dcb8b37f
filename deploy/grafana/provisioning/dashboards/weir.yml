apiVersion: 1
providers:
  - name: Weir
    type: file
    options:
      path: /var/lib/grafana/dashboards
