# Settings are in .env: see example.env. Every port is published on loopback alone.
x-service: &service
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Podman has no driver "local".
  logging:
    driver: json-file
    options: {max-size: 20m}

x-epochwatch: &epochwatch
  <<: *service
  image: epochwatch:local
  pull_policy: never
  read_only: true
  # The compression codecs load their native code from here, and navigation files are cached here.
  tmpfs: ["/tmp:exec"]
  mem_limit: 768m

x-role: &role
  <<: *epochwatch
  stop_grace_period: 60s
  depends_on:
    kafka: {condition: service_healthy}
  volumes:
    - &config ${EPOCHWATCH_CONFIG_DIR:-./demo}:/etc/epochwatch:ro
  healthcheck:
    test:
      - CMD
      - bash
      - -c
      - exec 3<>/dev/tcp/127.0.0.1/8101 && printf 'GET /readyz HTTP/1.0\r\n\r\n' >&3 && head -n 1 <&3 | grep -q ' 200 '
    interval: 10s
    start_period: 60s

services:
  kafka:
    <<: *service
    image: apache/kafka:4.4.0
    environment:
      CLUSTER_ID: ZXBvY2h3YXRjaC1rYWZrYQ
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: INSIDE://0.0.0.0:9092,OUTSIDE://0.0.0.0:9094,CONTROLLER://127.0.0.1:9095
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:9092,OUTSIDE://127.0.0.1:9094
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:PLAINTEXT,OUTSIDE:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9095
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_LOG_RETENTION_BYTES: ${KAFKA_PARTITION_CAP_BYTES:-500000000}
      # Kafka deletes whole segments, which are 1 GiB by default.
      KAFKA_LOG_SEGMENT_BYTES: "67108864"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "4"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "4"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    volumes: ["kafka:/var/lib/kafka/data"]
    ports: ["127.0.0.1:9094:9094"]
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/9092"]
      interval: 5s
      start_period: 60s

  caster:
    <<: *epochwatch
    profiles: [demo]
    command: replay --demo --host 0.0.0.0 --port 2101

  ingest:
    <<: *role
    command: ingest --config /etc/epochwatch/epochwatch.yaml --kafka kafka:9092 --http 0.0.0.0:8101

  process:
    <<: *role
    command: >-
      process --config /etc/epochwatch/epochwatch.yaml --kafka kafka:9092 --http 0.0.0.0:8101
      --data-dir /var/lib/epochwatch --settle
    mem_limit: 1536m
    volumes:
      - *config
      - state:/var/lib/epochwatch

  serve:
    <<: *role
    # Only this service builds the image. The other roles use it too.
    build:
      context: ..
      dockerfile: docker/Dockerfile
      args:
        COMMIT: ${EPOCHWATCH_COMMIT:-}
    command: serve --config /etc/epochwatch/epochwatch.yaml --kafka kafka:9092 --http 0.0.0.0:8101
    ports: ["127.0.0.1:8101:8101"]

  prometheus:
    <<: *service
    image: prom/prometheus:v3.13.4
    entrypoint: [sh, /etc/prometheus/start.sh]
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=30d
      - --web.listen-address=0.0.0.0:9090
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - ../k8s/base/rules.yaml:/etc/epochwatch/rules.yaml:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]

  alertmanager:
    <<: *service
    image: prom/alertmanager:v0.34.1
    entrypoint: [sh, /etc/alertmanager/start.sh]
    command:
      - --storage.path=/alertmanager
      - --web.listen-address=0.0.0.0:9093
      - --cluster.listen-address=
    environment:
      ALERT_WEBHOOK_URL: ${ALERT_WEBHOOK_URL:-}
      ALERT_SLACK_URL: ${ALERT_SLACK_URL:-}
    volumes:
      - ./alertmanager:/etc/alertmanager:ro
      - alertmanager:/alertmanager
    ports: ["127.0.0.1:9093:9093"]

  grafana:
    <<: *service
    image: grafana/grafana:13.2.3
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in docker/.env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/network.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ../grafana/provisioning:/etc/grafana/provisioning:ro
      - ../grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]

volumes:
  kafka:
  state:
  prometheus:
  alertmanager:
  grafana:
