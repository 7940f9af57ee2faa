# For `promtool test rules`: the alerts' labels and wording, and what only Prometheus has, such as several
# instances. AlertScenariosTest checks when each alert fires. A check without exp_alerts requires that the alert is quiet.
rule_files: [rules.yml]
evaluation_interval: 5s
group_eval_order: [epochwatch-stations, epochwatch-pipeline, epochwatch-quality]
tests:
  - name: a station that stops is one alert, after the hold and until it is back
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 0x5 2x11 0x9}
      - {series: 'gnss_link_state{station="A", caster="north", state="stalled"}', values: _x6 1x11 stale}
      - {series: 'gnss_station_problem{station="A", cause="stream_down", subject=""}', values: _x6 1x11 stale}
      - {series: 'gnss_station_info{station="B", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="B"}', values: 0x40}
      - {series: 'gnss_station_stale{station="B"}', values: 0x40}
    alert_rule_test:
      - {eval_time: 85s, alertname: StationDown}
      - eval_time: 90s
        alertname: StationDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: A, caster: north}
            exp_annotations:
              summary: 'Station A is down'
              description: 'No observations arrive from north. Link state: stalled.'
              runbook: docs/alerts.md#stationdown
      - {eval_time: 170s, alertname: CasterDown}
      - {eval_time: 170s, alertname: StationDegraded}
      - {eval_time: 170s, alertname: EpochwatchStationsStale}
      - {eval_time: 170s, alertname: EpochwatchNoStations}
      - {eval_time: 180s, alertname: StationDown}

  - name: two serve instances give one alert
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north", instance="a"}', values: 1x40}
      - {series: 'gnss_station_health{station="A", instance="a"}', values: 2x9}
      - {series: 'gnss_station_stale{station="A", instance="a"}', values: 0x40}
      - {series: 'gnss_station_info{station="A", caster="north", instance="b"}', values: 1x40}
      - {series: 'gnss_station_health{station="A", instance="b"}', values: 2x9}
      - {series: 'gnss_station_stale{station="A", instance="b"}', values: 0x40}
    alert_rule_test:
      - eval_time: 1m
        alertname: StationDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: A, caster: north}
            exp_annotations:
              summary: 'Station A is down'
              description: 'No observations arrive from north.'
              runbook: docs/alerts.md#stationdown

  - name: a caster that fails is one alert, also while its stations straggle back
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 0x5 2x11 0x50}
      - {series: 'gnss_station_stale{station="A"}', values: 0x40}
      - {series: 'gnss_station_info{station="B", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="B"}', values: 0x5 2x23 0x40}
      - {series: 'gnss_station_info{station="SLOW", caster="north"}', values: 1x70}
      - {series: 'gnss_station_health{station="SLOW"}', values: 0x13 2x60}
      - {series: 'gnss_link_state{station="A", caster="north", state="unreachable"}', values: _x5 1x12 stale}
      - {series: 'gnss_link_state{station="B", caster="north", state="unreachable"}', values: _x5 1x12 stale}
      - {series: 'gnss_link_state{station="SLOW", caster="north", state="unreachable"}', values: _x5 1x12 stale}
    alert_rule_test:
      - {eval_time: 85s, alertname: CasterDown}
      - eval_time: 90s
        alertname: CasterDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, caster: north}
            exp_annotations:
              summary: 'Caster north is down'
              description: 'Most of its stations deliver nothing. Links unreachable: 3.'
              runbook: docs/alerts.md#casterdown
      - {eval_time: 90s, alertname: StationDown}
      - {eval_time: 230s, alertname: StationDown}
      - {eval_time: 230s, alertname: CasterDown}
      - {eval_time: 7m, alertname: StationDown}
      - eval_time: 9m
        alertname: StationDown
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: SLOW, caster: north}
            exp_annotations:
              summary: 'Station SLOW is down'
              description: 'No observations arrive from north.'
              runbook: docs/alerts.md#stationdown

  - name: a degraded station is named with the cause
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 0x2 1x11 0x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x40}
      - {series: 'gnss_station_problem{station="A", cause="cn0_drop_band", subject="L1"}', values: _x3 1x11 stale}
    alert_rule_test:
      - {eval_time: 85s, alertname: StationDegraded}
      - eval_time: 90s
        alertname: StationDegraded
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, station: A, caster: north, cause: cn0_drop_band, subject: L1}
            exp_annotations:
              summary: 'Station A: C/N0 drop on one band (L1)'
              description: 'It is worse than its own normal, now or again and again. The status page has the evidence.'
              runbook: docs/alerts.md#stationdegraded
      - {eval_time: 90s, alertname: StationDown}
      - {eval_time: 90s, alertname: StationMoved}
      - {eval_time: 150s, alertname: StationDegraded}

  - name: a cause without a subject reads well
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 1x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x40}
      - {series: 'gnss_station_problem{station="A", cause="slip_burst", subject=""}', values: 1x9}
    alert_rule_test:
      - eval_time: 1m
        alertname: StationDegraded
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, station: A, caster: north, cause: slip_burst}
            exp_annotations:
              summary: 'Station A: slip burst'
              description: 'It is worse than its own normal, now or again and again. The status page has the evidence.'
              runbook: docs/alerts.md#stationdegraded

  - name: a station that has moved is critical
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 1x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x40}
      - {series: 'gnss_station_problem{station="A", cause="position_shift", subject=""}', values: 1x9}
    alert_rule_test:
      - {eval_time: 25s, alertname: StationMoved}
      - eval_time: 30s
        alertname: StationMoved
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: A, caster: north}
            exp_annotations:
              summary: 'Station A has moved'
              description: 'Its position is no longer the usual one. Rovers that use it inherit the error.'
              runbook: docs/alerts.md#stationmoved
      - {eval_time: 90s, alertname: StationDegraded}

  - name: a wrong position is critical, and one alert
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x40}
      - {series: 'gnss_station_health{station="A"}', values: 1x9}
      - {series: 'gnss_station_stale{station="A"}', values: 0x40}
      - {series: 'gnss_station_problem{station="A", cause="wrong_position", subject=""}', values: 1x9}
    alert_rule_test:
      - {eval_time: 55s, alertname: StationPositionWrong}
      - eval_time: 60s
        alertname: StationPositionWrong
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: critical, station: A, caster: north}
            exp_annotations:
              summary: 'Station A declares a wrong position, or none'
              description: 'Rovers that use it inherit the error. The status page has the evidence.'
              runbook: docs/alerts.md#stationpositionwrong
      - {eval_time: 90s, alertname: StationDegraded}

  - name: rates per station
    interval: 1m
    input_series:
      - {series: 'gnss_cycle_slips_total{station="A", system="GPS"}', values: 0+4x30}
      - {series: 'gnss_cycle_slips_total{station="A", system="Galileo"}', values: 0x30}
      - {series: 'gnss_observations_total{station="A", system="GPS"}', values: 0+600x30}
      - {series: 'gnss_observations_total{station="A", system="Galileo"}', values: 0+400x30}
      - {series: 'gnss_epochs_total{station="A"}', values: 0+45x30}
      - {series: 'gnss_epochs_missed_total{station="A"}', values: 0+15x30}
      - {series: 'gnss_epochs_total{station="SILENT"}', values: 7x30}
      - {series: 'gnss_epochs_missed_total{station="SILENT"}', values: 0x30}
    promql_expr_test:
      - eval_time: 16m
        expr: round(station:gnss_slips_per_thousand:rate15m)
        exp_samples:
          - {labels: '{station="A"}', value: 4}
      - eval_time: 16m
        expr: round(100 * station:gnss_epochs_missed:ratio_rate15m)
        exp_samples:
          - {labels: '{station="A"}', value: 25}
