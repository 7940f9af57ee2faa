global:
  scrape_interval: 10s

rule_files: [/prometheus/rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: epochwatch
    static_configs:
      - targets: ["ingest:8101", "process:8101", "serve:8101"]
