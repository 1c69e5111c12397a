# FAIRMATCH_API_KEYS=tenant:key docker compose up --scale worker=4
# Variables can stand in a file named .env instead. docs/operations.md describes every setting.
x-fairmatch: &fairmatch
  build:
    context: .
    dockerfile: infra/Dockerfile
  environment:
    # This, HOST, PORT and FAIRMATCH_DATA_DIR are not passed on: in a container they would mean something else.
    REDIS_URL: "redis://:${REDIS_PASSWORD:-}@redis:6379"
    # A name without a value is taken from the shell or from .env. The API does not start without a key.
    FAIRMATCH_API_KEYS:
    FAIRMATCH_S3_URL:
    FAIRMATCH_S3_PUBLIC_URL:
    FAIRMATCH_WORKER_FUNCTION:
    FAIRMATCH_WEBHOOK_SECRET:
    FAIRMATCH_WEBHOOK_ALLOW:
    FAIRMATCH_WEBHOOK_TIMEOUT_SECONDS:
    FAIRMATCH_WEBHOOK_RETRY_SECONDS:
    FAIRMATCH_RETENTION_SECONDS:
    FAIRMATCH_MAX_BODY_MB:
    FAIRMATCH_MAX_RESULT_MB:
    FAIRMATCH_MAX_UPLOADS:
    FAIRMATCH_MAX_QUEUED_JOBS:
    FAIRMATCH_MAX_RUNNING_JOBS:
    FAIRMATCH_MAX_STORED_MB:
    FAIRMATCH_MAX_TIME_LIMIT_SECONDS:
    FAIRMATCH_REQUESTS_PER_MINUTE:
    FAIRMATCH_KEEP_ALIVE_SECONDS:
    FAIRMATCH_STOP_DELAY_SECONDS:
    FAIRMATCH_CONCURRENCY:
    FAIRMATCH_HEAP_MB:
    FAIRMATCH_LEASE_SECONDS:
    FAIRMATCH_LOG_LEVEL:
    # For a bucket elsewhere. infra/compose-bucket.yml runs one here.
    AWS_ACCESS_KEY_ID:
    AWS_SECRET_ACCESS_KEY:
    AWS_SESSION_TOKEN:
    AWS_REGION:
    AWS_DEFAULT_REGION:
    # Under names of their own, since the shell's proxy may be one that a container cannot reach.
    HTTPS_PROXY: "${WEBHOOK_HTTPS_PROXY:-}"
    HTTP_PROXY: "${WEBHOOK_HTTP_PROXY:-}"
    NO_PROXY: "${WEBHOOK_NO_PROXY:-}"
  depends_on:
    redis:
      condition: service_healthy
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Stopping takes up to 10 s, after any FAIRMATCH_STOP_DELAY_SECONDS.
  stop_grace_period: 60s

services:
  redis:
    image: redis:7.4-alpine
    command: >-
      redis-server --appendonly yes --appendfsync always --maxmemory-policy noeviction
      --maxmemory ${REDIS_MAXMEMORY:-2gb} --requirepass "${REDIS_PASSWORD:-}"
    environment:
      REDISCLI_AUTH: "${REDIS_PASSWORD:-}"
    volumes: ["redis:/data"]
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s
      timeout: 3s
      retries: 12
    restart: unless-stopped

  # The API and the workers take their health check from the image.
  api:
    <<: *fairmatch
    command: [api]
    ports: ["127.0.0.1:${PORT:-3000}:3000"]
    # Large uploads wait here.
    volumes: [/tmp]

  worker:
    <<: *fairmatch
    command: [worker, --health]

volumes:
  redis:
