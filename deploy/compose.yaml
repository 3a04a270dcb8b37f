# Weir's three roles with Kafka, PostgreSQL, Prometheus and Grafana, on one machine. See docs/install.md.
#   ./make-secrets && docker compose up --detach --build
name: weir

x-service: &service
  restart: unless-stopped
  security_opt: [no-new-privileges:true]
  logging:
    driver: local

x-weir: &weir
  <<: *service
  # No "image": each role gets a tag of its own for the one build, and nothing is ever pulled in its place.
  build: &build
    context: ..
    dockerfile: deploy/Dockerfile
  init: true
  read_only: true
  cap_drop: [ALL]
  stop_grace_period: 1m
  env_file:
    - path: weir.env
      required: false
  # Variables in place of options, so that "docker compose exec api weir doctor" has them too.
  environment:
    WEIR_KAFKA: kafka:9092
    WEIR_POSTGRES: postgresql://weir@postgres:5432/weir
    WEIR_POSTGRES_PASSWORD_FILE: /run/secrets/postgres_password
    WEIR_ADMIN: http://127.0.0.1:8081
    WEIR_ADMIN_HOST: 0.0.0.0
    WEIR_ADMIN_PORT: "8081"
    WEIR_ADMIN_PASSWORD_FILE: /run/secrets/admin_password
    WEIR_SECRET_FILE: /var/lib/weir/secrets
    # A proxy on this machine reaches the published port from the network's gateway.
    WEIR_TRUSTED_PROXY: 172.29.81.1
  secrets: [admin_password, postgres_password]
  volumes:
    - ./apps:/etc/weir/apps:ro
    - keys:/var/lib/weir:ro
    # For native libraries and large repositories. A tmpfs would be noexec, and take memory.
    - /tmp
  depends_on:
    keys:
      condition: service_completed_successfully
    kafka:
      condition: service_healthy
    postgres:
      condition: service_healthy

services:
  ingest:
    <<: *weir
    command: [run, --only, ingest]

  indexer:
    <<: *weir
    command: [run, --only, indexer]

  api:
    <<: *weir
    command: [run, --only, api]
    ports:
      - 127.0.0.1:8080:8080
      - 127.0.0.1:8081:8081

  # Makes the secret file that the roles share, unless there is one, and ends.
  keys:
    <<: *service
    build: *build
    restart: "no"
    cap_drop: [ALL]
    network_mode: none
    entrypoint: [sh, -c, test -e /var/lib/weir/secrets || weir keygen /var/lib/weir/secrets]
    healthcheck:
      disable: true
    volumes:
      - keys:/var/lib/weir

  kafka:
    <<: *service
    image: apache/kafka:4.1.1
    stop_grace_period: 1m
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: PLAINTEXT://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: PLAINTEXT://kafka:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: PLAINTEXT:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      # The image's default is in /tmp, outside the volume.
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      # A lone broker has no replica to rely on, so it syncs before it acknowledges.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, kafka:9092, --list]
      interval: 30s
      timeout: 20s
      start_period: 2m

  postgres:
    <<: *service
    image: postgres:17
    command: [postgres, -c, max_connections=200, -c, shared_buffers=512MB, -c, max_wal_size=2GB]
    shm_size: 256mb
    stop_grace_period: 1m
    environment:
      POSTGRES_USER: weir
      POSTGRES_DB: weir
      POSTGRES_PASSWORD_FILE: /run/secrets/postgres_password
      POSTGRES_INITDB_ARGS: --encoding=UTF8 --locale=C.UTF-8 --data-checksums
    secrets: [postgres_password]
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # By TCP: the server that sets up a new database listens on its socket only.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=weir]
      interval: 5s
      start_period: 2m

  prometheus:
    <<: *service
    image: prom/prometheus:v3.5.0
    command:
      - --config.file=/etc/prometheus/prometheus.yml
      - --storage.tsdb.path=/prometheus
      - --storage.tsdb.retention.time=30d
    cap_drop: [ALL]
    secrets: [admin_password]
    volumes:
      - ./prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports:
      - 127.0.0.1:9090:9090

  grafana:
    <<: *service
    image: grafana/grafana:12.3.1
    cap_drop: [ALL]
    environment:
      GF_SECURITY_ADMIN_PASSWORD__FILE: /run/secrets/grafana_password
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    secrets: [grafana_password]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/var/lib/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports:
      - 127.0.0.1:3000:3000
    depends_on: [prometheus]

networks:
  default:
    ipam:
      config:
        - subnet: 172.29.81.0/24
          gateway: 172.29.81.1

volumes:
  keys:
  kafka:
  postgres:
  prometheus:
  grafana:

secrets:
  admin_password:
    file: secrets/admin_password
  grafana_password:
    file: secrets/grafana_password
  postgres_password:
    file: secrets/postgres_password
