# Two monitors with all that they need, on one machine. Its one broker keeps no second copy of the record.
x-monitor: &monitor
  # With no image name each monitor gets its own. Compose fails when two builds write to one.
  build: {context: .., dockerfile: deploy/Dockerfile}
  read_only: true
  tmpfs: ["/tmp:exec"] # RocksDB unpacks its native library there
  cap_drop: [ALL]
  security_opt: [no-new-privileges]
  restart: unless-stopped
  stop_grace_period: 60s
  environment:
    SKYMARGIN_TOKEN: ${SKYMARGIN_TOKEN:?set it to a long secret}
    SKYMARGIN_BOOTSTRAP_SERVERS: kafka:9092
    SKYMARGIN_SCHEMA_REGISTRY: http://registry:8081
    SKYMARGIN_ALERTMANAGER: http://alertmanager:9093
    SKYMARGIN_SIGNING_KEY: /run/secrets/signing-key
  secrets: [signing-key]
  depends_on:
    registry: {condition: service_healthy}

services:
  kafka:
    image: apache/kafka:4.2.2
    restart: unless-stopped
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1" # with no replica, only the disk outlives a power cut
      KAFKA_LOG_DIRS: /var/lib/kafka/data
    volumes: [kafka:/var/lib/kafka/data]
    healthcheck:
      test: /opt/kafka/bin/kafka-cluster.sh cluster-id --bootstrap-server kafka:9092
      interval: 10s
      retries: 30

  registry:
    image: confluentinc/cp-schema-registry:8.0.0
    restart: unless-stopped
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: PLAINTEXT://kafka:9092
      SCHEMA_REGISTRY_KAFKASTORE_TOPIC_REPLICATION_FACTOR: "1"
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
    depends_on:
      kafka: {condition: service_healthy}
    healthcheck:
      test: [CMD, bash, -c, "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      retries: 60

  monitor-1:
    <<: *monitor
    ports: ["127.0.0.1:8080:8080"]
    volumes: [monitor-1:/var/lib/skymargin]

  monitor-2:
    <<: *monitor
    ports: ["127.0.0.1:8082:8080"]
    volumes: [monitor-2:/var/lib/skymargin]

  prometheus:
    image: prom/prometheus:v3.5.0
    restart: unless-stopped
    ports: ["127.0.0.1:9090:9090"]
    volumes: [./prometheus:/etc/prometheus:ro, prometheus:/prometheus]
    secrets: [token]

  alertmanager:
    image: prom/alertmanager:v0.28.1
    restart: unless-stopped
    ports: ["127.0.0.1:9093:9093"]
    volumes: [./alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro, alertmanager:/alertmanager]

  grafana:
    image: grafana/grafana:12.1.0
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it to a secret}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/datasource.yaml:/etc/grafana/provisioning/datasources/skymargin.yaml:ro
      - ./grafana/provider.yaml:/etc/grafana/provisioning/dashboards/skymargin.yaml:ro
      - ./grafana/skymargin.json:/etc/grafana/dashboards/skymargin.json:ro

secrets:
  signing-key:
    file: ${SIGNING_KEY_FILE:?set it to the full path of an Ed25519 key that user 10001 can read}
  token:
    file: ${TOKEN_FILE:?set it to the full path of a file that holds SKYMARGIN_TOKEN, and that user 65534 can read}

volumes: {kafka: {}, monitor-1: {}, monitor-2: {}, prometheus: {}, alertmanager: {}}
