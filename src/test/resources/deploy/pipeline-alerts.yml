# For `promtool test rules`: the alerts' labels and wording, and what only Prometheus has, such as several
# instances. AlertScenariosTest checks when each alert fires. A check without exp_alerts requires that the alert is quiet.
rule_files: [rules.yml]
evaluation_interval: 5s
group_eval_order: [epochwatch-stations, epochwatch-pipeline, epochwatch-quality]
tests:
  - name: a dead ingester is one alert, and its stations are neither ok nor down
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 0x8 stale _x8 0x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x8 1x8 0x9}
      - {series: 'gnss_station_info{station="B", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="B"}', values: 0x8 stale _x8 0x9}
      - {series: 'gnss_station_stale{station="B"}', values: 0x8 1x8 0x9}
    alert_rule_test:
      - {eval_time: 105s, alertname: EpochwatchStationsStale}
      - eval_time: 2m
        alertname: EpochwatchStationsStale
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical}
            exp_annotations:
              summary: 'Stations no longer watched: 2'
              description: 'An ingester, a processor or Kafka has stopped or fallen behind.'
              runbook: docs/alerts.md#epochwatchstationsstale
      - {eval_time: 2m, alertname: StationDown}
      - {eval_time: 2m, alertname: CasterDown}
      - {eval_time: 4m, alertname: EpochwatchStationsStale}
    promql_expr_test:
      - eval_time: 2m
        expr: min(station:gnss_condition:max)
        exp_samples:
          - {labels: '{}', value: 3}

  - name: an alert of a stale station keeps firing until the station is seen again
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 1x8 stale _x8 0x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x8 1x8 0x9}
      - {series: 'gnss_station_problem{station="A", cause="slip_burst", subject=""}', values: 1x8 stale}
      - {series: 'gnss_station_problem{station="A", cause="position_shift", subject=""}', values: 1x8 stale}
      - {series: 'gnss_station_info{station="B", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="B"}', values: 2x8 stale _x8 0x9}
      - {series: 'gnss_station_stale{station="B"}', values: 0x8 1x8 0x9}
    alert_rule_test:
      - eval_time: 170s
        alertname: StationDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: B, caster: north}
            exp_annotations:
              summary: 'Station B is down'
              description: 'No observations arrive from north.'
              runbook: docs/alerts.md#stationdown
      - eval_time: 170s
        alertname: StationMoved
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: A, caster: north}
            exp_annotations:
              summary: 'Station A has moved'
              description: 'Its position is no longer the usual one. Rovers that use it inherit the error.'
              runbook: docs/alerts.md#stationmoved
      - eval_time: 170s
        alertname: StationDegraded
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, station: A, caster: north, cause: slip_burst}
            exp_annotations:
              summary: 'Station A: slip burst'
              description: 'It is worse than its own normal, now or again and again. The status page has the evidence.'
              runbook: docs/alerts.md#stationdegraded
      - {eval_time: 190s, alertname: StationDown}
      - {eval_time: 190s, alertname: StationMoved}
      - {eval_time: 190s, alertname: StationDegraded}

  - name: an alert of a caster keeps firing while its stations are stale
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 2x8 stale _x8 0x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x8 1x8 0x9}
      - {series: 'gnss_station_info{station="B", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="B"}', values: 2x8 stale _x8 0x9}
      - {series: 'gnss_station_stale{station="B"}', values: 0x8 1x8 0x9}
    alert_rule_test:
      - eval_time: 170s
        alertname: CasterDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, caster: north}
            exp_annotations:
              summary: 'Caster north is down'
              description: 'Most of its stations deliver nothing.'
              runbook: docs/alerts.md#casterdown
      - {eval_time: 190s, alertname: CasterDown}

  - name: a dead serve role resolves nothing
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x5 stale}
      - {series: 'gnss_station_health{station="A"}', values: 2x5 stale}
      - {series: 'gnss_station_stale{station="A"}', values: 0x5 stale}
      - {series: 'up{job="epochwatch", instance="serve"}', values: 1x5 0x20}
      - {series: 'up{job="other"}', values: 0x30}
    alert_rule_test:
      - {eval_time: 105s, alertname: EpochwatchProcessDown}
      - eval_time: 2m
        alertname: EpochwatchProcessDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, job: epochwatch, instance: serve}
            exp_annotations:
              summary: 'Epochwatch at serve does not answer'
              description: 'The process has stopped, or Prometheus cannot reach it or lacks its token.'
              runbook: docs/alerts.md#epochwatchprocessdown
      - {eval_time: 165s, alertname: EpochwatchNoStations}
      - eval_time: 3m
        alertname: EpochwatchNoStations
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical}
            exp_annotations:
              summary: 'Prometheus sees no station'
              description: 'No serve role is scraped, or it knows no station. No new station alert can fire.'
              runbook: docs/alerts.md#epochwatchnostations
      - eval_time: 3m
        alertname: StationDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: A, caster: north}
            exp_annotations:
              summary: 'Station A is down'
              description: 'No observations arrive from north.'
              runbook: docs/alerts.md#stationdown

  - name: lag counts in seconds of input
    interval: 1m
    input_series:
      - {series: 'epochwatch_ingest_epochs_total', values: 0+30000x20}
      - {series: 'epochwatch_consumer_lag_records{group="epochwatch-process"}', values: 2000x4 20000x4 0x4}
    alert_rule_test:
      - {eval_time: 4m, alertname: EpochwatchProcessorLagging}
      - eval_time: 8m
        alertname: EpochwatchProcessorLagging
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning}
            exp_annotations:
              summary: 'The processors are 20k records behind'
              description: 'That is more than 15 s of input, so every finding comes late.'
              runbook: docs/alerts.md#epochwatchprocessorlagging
      - {eval_time: 11m, alertname: EpochwatchProcessorLagging}

  - name: a stall is one alert for its topic, whoever sees it
    interval: 1m
    input_series:
      - {series: 'epochwatch_partition_stalled_seconds{kind="transaction", topic="gnss.status", partition="1", instance="a"}', values: _ _ 30+60x3 stale}
      - {series: 'epochwatch_partition_stalled_seconds{kind="transaction", topic="gnss.status", partition="2", instance="b"}', values: _ _ 30+60x3 stale}
    alert_rule_test:
      - {eval_time: 1m, alertname: EpochwatchPartitionStalled}
      - eval_time: 4m
        alertname: EpochwatchPartitionStalled
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, kind: transaction, topic: gnss.status}
            exp_annotations:
              summary: 'A partition of gnss.status stands still (transaction)'
              description: 'Records wait in it and nothing moves. The log and the probes name the partition.'
              runbook: docs/alerts.md#epochwatchpartitionstalled
      - {eval_time: 8m, alertname: EpochwatchPartitionStalled}

  - name: dropped epochs count while they are new
    interval: 1m
    input_series:
      - {series: 'epochwatch_ingest_dropped_epochs_total{instance="a"}', values: 5x2 6x20}
    alert_rule_test:
      - {eval_time: 2m, alertname: EpochwatchLosingEpochs}
      - eval_time: 5m
        alertname: EpochwatchLosingEpochs
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, instance: a}
            exp_annotations:
              summary: 'The ingester at a is losing data'
              description: 'Kafka has refused records, or was away for longer than the buffer lasts.'
              runbook: docs/alerts.md#epochwatchlosingepochs
      - {eval_time: 14m, alertname: EpochwatchLosingEpochs}

  - name: set aside records count while they are new
    interval: 1m
    input_series:
      - {series: 'epochwatch_process_set_aside_records_total{instance="a"}', values: 5x2 6x20}
    alert_rule_test:
      - {eval_time: 2m, alertname: EpochwatchUnusableRecords}
      - eval_time: 5m
        alertname: EpochwatchUnusableRecords
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, instance: a}
            exp_annotations:
              summary: 'Epochwatch at a could not use some input'
              description: 'A decoder or a check has failed on it. The log names the station.'
              runbook: docs/alerts.md#epochwatchunusablerecords
      - {eval_time: 14m, alertname: EpochwatchUnusableRecords}

  - name: a sourcetable must fail again and again
    interval: 1m
    input_series:
      - {series: 'epochwatch_ingest_sourcetable_failures_total{instance="a"}', values: 0 1x14 2x14 3x14}
      - {series: 'epochwatch_ingest_sourcetable_failures_total{instance="once"}', values: 0 1x45}
    alert_rule_test:
      - {eval_time: 25m, alertname: EpochwatchSourcetableFailing}
      - eval_time: 35m
        alertname: EpochwatchSourcetableFailing
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, instance: a}
            exp_annotations:
              summary: 'The ingester at a cannot read a sourcetable'
              description: 'Mountpoint patterns find no new stations on that caster. The log names it.'
              runbook: docs/alerts.md#epochwatchsourcetablefailing

  - name: deliveries must keep failing, on whichever instance sends
    interval: 1m
    input_series:
      - {series: 'epochwatch_notify_failing{instance="a",entry="team"}', values: 1x5 0x14}
      - {series: 'epochwatch_notify_failing{instance="b",entry="team"}', values: 0x5 1x8 0x5}
      - {series: 'epochwatch_notify_failing{instance="a",entry="brief"}', values: 1x5 0x14}
    alert_rule_test:
      - {eval_time: 9m, alertname: EpochwatchNotificationsFailing}
      - eval_time: 12m
        alertname: EpochwatchNotificationsFailing
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, entry: team}
            exp_annotations:
              summary: 'Notifications do not reach notify entry team'
              description: 'Its messages wait, and are tried again. The log of serve has the cause.'
              runbook: docs/alerts.md#epochwatchnotificationsfailing
      - {eval_time: 17m, alertname: EpochwatchNotificationsFailing}
