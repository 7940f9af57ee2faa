# For `promtool test rules`: the alerts' labels and wording, and what only Prometheus has, such as several
# instances. AlertScenariosTest checks when each alert fires. A check without exp_alerts requires that the alert is quiet.
rule_files: [rules.yml]
evaluation_interval: 5s
group_eval_order: [epochwatch-stations, epochwatch-pipeline, epochwatch-quality]
tests:
  - name: a jammer is one alert, a station's own fault keeps its alert, and a stalled stage withholds none
    interval: 10s
    input_series:
      - {series: 'gnss_station_info{station="A", caster="north"}', values: 1x60}
      - {series: 'gnss_station_stale{station="A"}', values: 0x60}
      - {series: 'gnss_station_problem{station="A", cause="cn0_drop_band", subject="L1"}', values: _x2 1x58}
      - {series: 'gnss_station_problem{station="A", cause="cn0_drop_band", subject="L2"}', values: _x2 1x58}
      - {series: 'gnss_station_problem_explained{station="A", cause="cn0_drop_band", subject="L1", incident="i"}', values: _x6 1x13 stale}
      - {series: 'gnss_incident_stations{kind="interference", incident="i", subject="L1"}', values: _x6 10x13 stale}
      - {series: 'epochwatch_incidents_current', values: 1x19 0x19 1x20}
    alert_rule_test:
      - {eval_time: 50s, alertname: Interference}
      - eval_time: 190s
        alertname: Interference
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, kind: interference, incident: i}
            exp_annotations:
              summary: Interference on L1 at 10 stations
              description: &jammed Neighbours have lost the same band together. The status page has their names and a map.
              runbook: docs/alerts.md#interference
      - eval_time: 190s
        alertname: StationDegraded
        exp_alerts:
          - &own
            exp_labels: {namespace: epochwatch, severity: warning, station: A, caster: north, cause: cn0_drop_band, subject: L2}
            exp_annotations:
              summary: 'Station A: C/N0 drop on one band (L2)'
              description: &worse It is worse than its own normal, now or again and again. The status page has the evidence.
              runbook: docs/alerts.md#stationdegraded
      - {eval_time: 190s, alertname: SkyIncident}
      - {eval_time: 190s, alertname: EpochwatchIncidentsStalled}
      - eval_time: 270s
        alertname: StationDegraded
        exp_alerts:
          - *own
          - exp_labels: {namespace: epochwatch, severity: warning, station: A, caster: north, cause: cn0_drop_band, subject: L1}
            exp_annotations:
              summary: 'Station A: C/N0 drop on one band (L1)'
              description: *worse
              runbook: docs/alerts.md#stationdegraded
      - eval_time: 380s
        alertname: Interference
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning, kind: interference, incident: i}
            exp_annotations: {summary: Interference, description: *jammed, runbook: docs/alerts.md#interference}
      - eval_time: 380s
        alertname: EpochwatchIncidentsStalled
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: warning}
            exp_annotations:
              summary: No incidents are being found
              description: The network stage stands still. The stations are still watched, and each alerts by itself.
              runbook: docs/alerts.md#epochwatchincidentsstalled
      - {eval_time: 420s, alertname: Interference}

  - name: an incident in the sky has the severity info
    interval: 10s
    input_series:
      - {series: 'gnss_station_stale{station="A"}', values: 0x20}
      - {series: 'gnss_incident_stations{kind="satellite", incident="s", subject="G25", instance="a"}', values: 40x5 stale}
      - {series: 'gnss_incident_stations{kind="satellite", incident="s", subject="G25", instance="b"}', values: 40x5 stale}
      - {series: 'gnss_incident_stations{kind="sun", incident="f"}', values: 7x5 stale}
    alert_rule_test:
      - eval_time: 30s
        alertname: SkyIncident
        exp_alerts:
          - exp_labels: {namespace: epochwatch, severity: info, kind: satellite, incident: s}
            exp_annotations:
              summary: A faulty satellite (G25) at 40 stations
              description: &sky No station is at fault, and there is nothing to mend. The status page has the evidence.
              runbook: docs/alerts.md#skyincident
          - exp_labels: {namespace: epochwatch, severity: info, kind: sun, incident: f}
            exp_annotations: {summary: A solar flare at 7 stations, description: *sky, runbook: docs/alerts.md#skyincident}
      - {eval_time: 30s, alertname: Interference}
      - {eval_time: 90s, alertname: SkyIncident}
