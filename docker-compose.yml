# FAIRMATCH_API_KEYS=tenant:key docker compose up --scale worker=4
# Variables can stand in a file named .env instead. docs/operations.md describes every setting.
x-fairmatch: &fairmatch
  build:
    context: .
    dockerfile: infra/Dockerfile
  environment:
    REDIS_URL: "redis://:${REDIS_PASSWORD:-}@redis:6379"
    # The API does not start without one.
    FAIRMATCH_API_KEYS: "${FAIRMATCH_API_KEYS:-}"
    FAIRMATCH_WEBHOOK_SECRET: "${FAIRMATCH_WEBHOOK_SECRET:-}"
    FAIRMATCH_WEBHOOK_ALLOW: "${FAIRMATCH_WEBHOOK_ALLOW:-}"
  depends_on:
    redis:
      condition: service_healthy
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 20s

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
