route:
  receiver: operators
  # A fault that many stations of one caster share is one notification, and so is an incident.
  group_by: [alertname, caster, incident]
  group_wait: 30s
  group_interval: 5m
  repeat_interval: 24h
  routes:
    - matchers: [severity="critical"]
      group_wait: 5s
      group_interval: 30s
      repeat_interval: 4h
    # These need no action. Give this route a receiver that wakes nobody.
    - matchers: [severity="info"]
      group_wait: 2m
      group_interval: 15m

inhibit_rules:
  - source_matchers: [alertname="StationDown"]
    target_matchers: [alertname="StationDegraded"]
    equal: [station]
  - source_matchers: [alertname="CasterDown"]
    target_matchers: [alertname="StationDegraded"]
    equal: [caster]

# Add email_configs, pagerduty_configs and so on here. Keep this receiver last in the file.
receivers:
  - name: operators
