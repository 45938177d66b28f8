# NATS, Postgres, the web page and any number of workers:
#
#   docker compose up --detach --scale worker=4
#   docker compose logs web     # has a link that signs in
#
# The servers' ports are open to this machine only. Set POSTGRES_PASSWORD and
# DECKLE_TOKEN, in the environment or in .env, before the first start.
name: deckle

x-servers: &servers
  DECKLE_NATS_URL: nats://nats:4222
  DECKLE_DATABASE_URL: postgres://deckle@postgres:5432/deckle?sslmode=disable
  PGPASSWORD: ${POSTGRES_PASSWORD:-deckle} # outside the URL, it needs no escaping

services:
  nats:
    image: nats:2.15-alpine
    command: [--config, /etc/nats/deckle.conf]
    configs:
      - {source: nats, target: /etc/nats/deckle.conf}
    ports: ["127.0.0.1:4222:4222"]
    volumes: [nats:/data]
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:8222/healthz"]
      interval: 5s
      start_period: 30s
    restart: unless-stopped

  postgres:
    image: postgres:18
    environment:
      POSTGRES_USER: deckle
      POSTGRES_DB: deckle
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-deckle}
    ports: ["127.0.0.1:5432:5432"]
    volumes: [postgres:/var/lib/postgresql]
    shm_size: 256mb
    healthcheck:
      # Over TCP, since the image's first, temporary server has only a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, deckle]
      interval: 5s
      start_period: 30s
    restart: unless-stopped

  worker:
    build: .
    init: true
    environment:
      <<: *servers
      DECKLE_HTTP_ADDR: 0.0.0.0:9464 # metrics, for the Compose network only
      DECKLE_CONCURRENCY: ${DECKLE_CONCURRENCY:-1}
    depends_on:
      nats: {condition: service_healthy}
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, deckle, worker, --check]
      interval: 10s
      start_period: 30s
    stop_grace_period: 35s # longer than DECKLE_SHUTDOWN_GRACE
    cap_drop: [ALL]
    restart: unless-stopped

  web:
    build: .
    init: true
    command: [serve, --addr, "0.0.0.0:8780"]
    environment:
      <<: *servers
      DECKLE_TOKEN: ${DECKLE_TOKEN:-} # if it is empty, each start makes its own
      DECKLE_READ_TOKEN: ${DECKLE_READ_TOKEN:-}
      DECKLE_URL: ${DECKLE_URL:-}
      DECKLE_HOSTS: web,${DECKLE_HOSTS:-} # other containers call it web
    ports: ["127.0.0.1:8780:8780"]
    depends_on:
      nats: {condition: service_healthy}
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, deckle, serve, --check]
      interval: 10s
      start_period: 30s
    cap_drop: [ALL]
    restart: unless-stopped

configs:
  nats:
    content: |
      port: 4222
      http_port: 8222
      jetstream {
        store_dir: /data
        sync_interval: always
      }

volumes:
  nats:
  postgres:
