# The Prometheus rules, for Compose and Kubernetes. For a plain Prometheus: sed '1,/^spec:/d' rules.yaml
# docs/alerts.md is the runbook. AlertScenariosTest checks that the Java rules in serve.alert agree.
# Every `max by` merges the series of several `serve` instances into one.
# Each alert names its namespace, since the Prometheus Operator routes by that label.
apiVersion: monitoring.coreos.com/v1
kind: PrometheusRule
metadata:
  name: epochwatch
spec:
  groups:
    - name: epochwatch-stations
      interval: 5s
      rules:
        # -1 warming up, 0 ok, 1 degraded, 2 down, 3 stale.
        - record: station:gnss_condition:max
          expr: |
            max by (station, caster) (gnss_station_info)
            * on (station) group_left ()
            (max by (station) (gnss_station_health) or 3 * (max by (station) (gnss_station_stale) == 1))

        # `epochwatch silence` holds back every alert about these stations.
        - record: station:gnss_silenced:max
          expr: max by (station) (gnss_station_silenced)

        - record: station_cause:gnss_problem:max
          expr: |
            max by (station, cause, subject) (gnss_station_problem)
            * on (station) group_left (caster)
            topk by (station) (1, gnss_station_info)

        # Keeps a warning firing between the episodes of a recurring problem, so that it is sent once.
        - record: station_cause:gnss_problem_or_recurring:max
          expr: |
            max by (station, cause, subject) (gnss_station_problem or gnss_station_problem_recurring)
            * on (station) group_left (caster)
            topk by (station) (1, gnss_station_info)

        - record: incident:gnss_stations:max
          expr: max by (kind, incident, subject) (gnss_incident_stations)

        # Absent while the network stage is stalled, so that each station then raises its own alerts.
        - record: station_cause:gnss_problem_explained:max
          expr: max by (station, cause, subject) (gnss_station_problem_explained)

        # A broken link counts at once, because a station with a long interval takes minutes to be down.
        - record: caster:gnss_stations_failing:count
          expr: |
            count by (caster) (
              (
                station:gnss_condition:max == 2
                or (station:gnss_condition:max < 3 and on (station) gnss_link_state{state!~"up|ended"})
              )
              unless on (station) station:gnss_silenced:max
            )

        - record: caster:gnss_outage:count
          expr: |
            (
              (caster:gnss_stations_failing:count >= 2)
                >= 0.8 * count by (caster) (station:gnss_condition:max < 3 unless on (station) station:gnss_silenced:max)
              or caster:gnss_stations_failing:count > 0.5 * max by (caster) (
                label_replace(incident:gnss_stations:max{kind="caster"}, "caster", "$1", "subject", "(.*)")
              )
            )
            and on (caster) (station:gnss_condition:max{caster!=""} == 2 unless on (station) station:gnss_silenced:max)

        # Keeps alerts firing while their station is stale or down, since no data can show that they are over.
        - record: alert:gnss_unverifiable:max
          expr: |
            max by (alert, station, caster, cause, subject) (label_replace(
              ALERTS{alertstate="firing", alertname=~"Station(Down|Moved|PositionWrong|Unusable|Coordinates|Degraded)"}
                and on (station) station:gnss_condition:max >= 2
              or ALERTS{alertstate="firing", alertname="CasterDown"}
                and on (caster) station:gnss_condition:max == 3
                unless on (caster) station:gnss_condition:max < 2
              or ALERTS{alertstate="firing", alertname=~"CasterDown|Station(Down|Moved|PositionWrong|Unusable|Coordinates|Degraded)"}
                and on () absent(gnss_station_stale),
              "alert", "$1", "alertname", "(.*)"
            ))

        - alert: CasterDown
          expr: |
            caster:gnss_outage:count
            or max by (caster) (alert:gnss_unverifiable:max{alert="CasterDown"})
          for: 30s
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: Caster {{ $labels.caster }} is down
            description: >-
              Most of its stations deliver nothing.
              {{- range printf "sort_desc(count by (state) (max by (station, state) (gnss_link_state{caster=%q})))" $labels.caster | query }}
              Links {{ .Labels.state }}: {{ .Value }}.{{ end }}
            runbook: docs/alerts.md#casterdown

        # A caster's outage suppresses this alert, and goes on doing so for 5 minutes while stations reconnect.
        # A station that was down before it keeps its own alert.
        - alert: StationDown
          expr: |
            station:gnss_condition:max == 2
            unless (
              station:gnss_condition:max
              and on (caster) (
                caster:gnss_outage:count
                or max_over_time(ALERTS{alertname="CasterDown", alertstate="firing"}[5m])
              )
              unless on (station) ALERTS{alertname="StationDown", alertstate="firing"}
            )
            unless on (station) station:gnss_silenced:max
            or max by (station, caster) (alert:gnss_unverifiable:max{alert="StationDown"})
            unless on (station) station:gnss_silenced:max
          for: 30s
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: Station {{ $labels.station }} is down
            description: >-
              No observations arrive from {{ $labels.caster }}.
              {{- with printf "gnss_link_state{station=%q}" $labels.station | query }}
              Link state: {{ . | first | label "state" }}.{{ end }}
            runbook: docs/alerts.md#stationdown

        - alert: StationMoved
          expr: |
            max by (station, caster) (
              station_cause:gnss_problem:max{cause="position_shift"}
              or alert:gnss_unverifiable:max{alert="StationMoved"}
            )
            unless on (station) station:gnss_silenced:max
          for: 30s
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: Station {{ $labels.station }} has moved
            description: Its position is no longer the usual one. Rovers that use it inherit the error.
            runbook: docs/alerts.md#stationmoved

        - alert: StationPositionWrong
          expr: |
            max by (station, caster) (
              station_cause:gnss_problem:max{cause="wrong_position"}
              or alert:gnss_unverifiable:max{alert="StationPositionWrong"}
            )
            unless on (station) station:gnss_silenced:max
          for: 1m
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: Station {{ $labels.station }} declares a wrong position, or none
            description: Rovers that use it inherit the error. The status page has the evidence.
            runbook: docs/alerts.md#stationpositionwrong

        # A stream that was never usable has a subject, and raises StationDegraded instead.
        - alert: StationUnusable
          expr: |
            max by (station, caster) (
              station_cause:gnss_problem:max{cause="unusable_stream", subject=""}
              or alert:gnss_unverifiable:max{alert="StationUnusable"}
            )
            unless on (station) station:gnss_silenced:max
          for: 30s
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: Station {{ $labels.station }} has become unusable for rovers
            description: Its data arrives, but a rover cannot fix with it. The status page names the fault.
            runbook: docs/alerts.md#stationunusable

        # Suppressed while the station is down, or a critical alert already says that its position is wrong.
        # An alert that is already firing is not suppressed.
        - alert: StationCoordinates
          expr: |
            max by (station, caster) (
              station:gnss_condition:max < 2
              and on (station) gnss_coordinate_verdict{verdict="fail"}
              unless on (station) (
                station_cause:gnss_problem:max{cause=~"position_shift|wrong_position"}
                unless on (station) ALERTS{alertname="StationCoordinates", alertstate="firing"}
              )
              or alert:gnss_unverifiable:max{alert="StationCoordinates"}
            )
            unless on (station) station:gnss_silenced:max
          for: 1m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: Station {{ $labels.station }} has coordinates that disagree with the neighbours
            description: >-
              Rovers that use it inherit the error. Measured minus stated, in metres:
              {{- range printf "max by (axis) (gnss_coordinate_offset_meters{station=%q})" $labels.station | query | sortByLabel "axis" }}
              {{ .Labels.axis }} {{ printf "%.3f" .Value }}{{ end }}.
            runbook: docs/alerts.md#stationcoordinates

        # Suppressed while an incident explains the problem, or the station or its caster is down.
        # An alert that is already firing is not suppressed.
        - alert: StationDegraded
          expr: |
            max by (station, caster, cause, subject) (
              station_cause:gnss_problem_or_recurring:max{cause!~"stream_down|position_shift|wrong_position"}
              unless station_cause:gnss_problem_or_recurring:max{cause="unusable_stream", subject=""}
              unless on (station, cause, subject) (
                (
                  station_cause:gnss_problem_explained:max
                  or station_cause:gnss_problem_or_recurring:max and on (station) station:gnss_condition:max == 2
                  or station_cause:gnss_problem_or_recurring:max and on (caster) ALERTS{alertname="CasterDown", alertstate="firing"}
                )
                unless on (station, cause, subject) ALERTS{alertname="StationDegraded", alertstate="firing"}
              )
              or alert:gnss_unverifiable:max{alert="StationDegraded"}
            )
            unless on (station) station:gnss_silenced:max
          for: 1m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: >-
              Station {{ $labels.station }}:
              {{ if eq $labels.cause "cn0_drop_band" }}C/N0 drop on one band
              {{- else if eq $labels.cause "cn0_drop_all" }}C/N0 drop on all bands
              {{- else }}{{ reReplaceAll "_" " " $labels.cause }}{{ end }}
              {{- with $labels.subject }} ({{ . }}){{ end }}
            description: It is worse than its own normal, now or again and again. The status page has the evidence.
            runbook: docs/alerts.md#stationdegraded

        # Keeps an incident's alert firing while the network stage is stalled or no station is fresh.
        - record: incident:gnss_unverifiable:max
          expr: |
            max by (kind, incident) (ALERTS{alertstate="firing", alertname=~"Interference|SkyIncident"})
            and on () (
              max(epochwatch_incidents_current) == 0
              or absent(gnss_station_stale)
              or count(station:gnss_condition:max == 3) unless count(station:gnss_condition:max < 3)
            )

        - alert: Interference
          expr: |
            max by (kind, incident) (
              incident:gnss_stations:max{kind="interference"}
              or incident:gnss_unverifiable:max{kind="interference"}
            )
            unless on (incident) gnss_incident_silenced
          for: 0s
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: >-
              Interference
              {{- with printf "incident:gnss_stations:max{incident=%q}" $labels.incident | query }}
              on {{ . | first | label "subject" }} at {{ . | first | value }} stations{{ end }}
            description: Neighbours have lost the same band together. The status page has their names and a map.
            runbook: docs/alerts.md#interference

        - alert: SkyIncident
          expr: |
            max by (kind, incident) (
              incident:gnss_stations:max{kind=~"satellite|ionosphere|sun"}
              or incident:gnss_unverifiable:max{kind!="interference"}
            )
            unless on (incident) gnss_incident_silenced
          for: 0s
          labels: {namespace: epochwatch, severity: info}
          annotations:
            summary: >-
              {{ if eq $labels.kind "sun" }}A solar flare
              {{- else if eq $labels.kind "ionosphere" }}A disturbed ionosphere
              {{- else }}A faulty satellite{{ end }}
              {{- with printf "incident:gnss_stations:max{incident=%q}" $labels.incident | query }}
              {{- with . | first | label "subject" }} ({{ . }}){{ end }}
              at {{ . | first | value }} stations{{ end }}
            description: No station is at fault, and there is nothing to mend. The status page has the evidence.
            runbook: docs/alerts.md#skyincident

    - name: epochwatch-pipeline
      interval: 15s
      rules:
        - alert: EpochwatchStationsStale
          expr: count(station:gnss_condition:max == 3)
          for: 30s
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: 'Stations no longer watched: {{ $value }}'
            description: An ingester, a processor or Kafka has stopped or fallen behind.
            runbook: docs/alerts.md#epochwatchstationsstale

        - alert: EpochwatchNoStations
          expr: absent(gnss_station_stale)
          for: 2m
          labels: {namespace: epochwatch, severity: critical}
          annotations:
            summary: Prometheus sees no station
            description: No serve role is scraped, or it knows no station. No new station alert can fire.
            runbook: docs/alerts.md#epochwatchnostations

        - alert: EpochwatchIncidentsStalled
          expr: max(epochwatch_incidents_current) == 0
          for: 2m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: No incidents are being found
            description: The network stage stands still. The stations are still watched, and each alerts by itself.
            runbook: docs/alerts.md#epochwatchincidentsstalled

        - alert: EpochwatchProcessDown
          expr: up{job="epochwatch"} == 0
          for: 1m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: Epochwatch at {{ $labels.instance }} does not answer
            description: The process has stopped, or Prometheus cannot reach it or lacks its token.
            runbook: docs/alerts.md#epochwatchprocessdown

        - alert: EpochwatchProcessorLagging
          expr: |
            max(epochwatch_consumer_lag_records{group=~".*epochwatch-process"}) > 100
              > 15 * (sum(rate(epochwatch_ingest_epochs_total[2m])) or vector(0))
          for: 2m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: The processors are {{ $value | humanize }} records behind
            description: That is more than 15 s of input, so every finding comes late.
            runbook: docs/alerts.md#epochwatchprocessorlagging

        # The partition's stations also turn stale, which is critical. This alert adds the place and the cause.
        - alert: EpochwatchPartitionStalled
          expr: max by (kind, topic) (epochwatch_partition_stalled_seconds)
          for: 30s
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: A partition of {{ $labels.topic }} stands still ({{ $labels.kind }})
            description: Records wait in it and nothing moves. The log and the probes name the partition.
            runbook: docs/alerts.md#epochwatchpartitionstalled

        - alert: EpochwatchLosingEpochs
          expr: |
            increase(epochwatch_ingest_dropped_epochs_total[10m]) > 0
            or increase(epochwatch_ingest_send_failures_total[10m]) > 0
          for: 1m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: The ingester at {{ $labels.instance }} is losing data
            description: Kafka has refused records, or was away for longer than the buffer lasts.
            runbook: docs/alerts.md#epochwatchlosingepochs

        - alert: EpochwatchUnusableRecords
          expr: |
            increase(epochwatch_process_set_aside_records_total[10m]) > 0
            or increase(epochwatch_ingest_decoder_failures_total[10m]) > 0
          for: 1m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: Epochwatch at {{ $labels.instance }} could not use some input
            description: A decoder or a check has failed on it. The log names the station.
            runbook: docs/alerts.md#epochwatchunusablerecords

        - alert: EpochwatchSourcetableFailing
          expr: increase(epochwatch_ingest_sourcetable_failures_total[20m]) > 0
          for: 30m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: The ingester at {{ $labels.instance }} cannot read a sourcetable
            description: Mountpoint patterns find no new stations on that caster. The log names it.
            runbook: docs/alerts.md#epochwatchsourcetablefailing

        - alert: EpochwatchNotificationsFailing
          expr: max by (entry) (epochwatch_notify_failing) == 1
          for: 10m
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: Notifications do not reach notify entry {{ $labels.entry }}
            description: Its messages wait, and are tried again. The log of serve has the cause.
            runbook: docs/alerts.md#epochwatchnotificationsfailing

        - alert: EpochwatchConfigRefused
          expr: max(epochwatch_config_refused) == 1
          for: 30s
          labels: {namespace: epochwatch, severity: warning}
          annotations:
            summary: Epochwatch has refused an edit of its configuration
            description: It goes on with the earlier one, but its next start would fail. The log has the line.
            runbook: docs/alerts.md#epochwatchconfigrefused

    - name: epochwatch-quality
      interval: 15s
      rules:
        - record: station:gnss_slips_per_thousand:rate15m
          expr: |
            1000 * sum by (station) (max by (station, system) (rate(gnss_cycle_slips_total[15m])))
            / (sum by (station) (max by (station, system) (rate(gnss_observations_total[15m]))) > 0)

        # Missed epochs are counted when their gap ends.
        - record: station:gnss_epochs_missed:ratio_rate15m
          expr: |
            max by (station) (
              rate(gnss_epochs_missed_total[15m])
              / (rate(gnss_epochs_missed_total[15m]) + rate(gnss_epochs_total[15m]) > 0)
            )
