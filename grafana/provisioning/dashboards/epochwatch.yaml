apiVersion: 1
providers:
  - name: epochwatch
    folder: Epochwatch
    type: file
    options:
      path: /etc/grafana/dashboards
