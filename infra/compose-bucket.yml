# Adds a bucket: docker compose -f docker-compose.yml -f infra/compose-bucket.yml up
x-keys: &keys
  AWS_ACCESS_KEY_ID: fairmatch
  AWS_SECRET_ACCESS_KEY: "${S3_SECRET:?Set S3_SECRET to a secret for the bucket}"

x-with-bucket: &with-bucket
  environment:
    <<: *keys
    # The shell's own would not fit these keys.
    AWS_SESSION_TOKEN: ""
    AWS_REGION: us-east-1
    FAIRMATCH_S3_URL: http://bucket:8333/fairmatch
    FAIRMATCH_S3_PUBLIC_URL: "${FAIRMATCH_S3_PUBLIC_URL:-http://127.0.0.1:8333/fairmatch}"
  depends_on:
    bucket:
      condition: service_healthy

services:
  # Only the S3 port may be published: SeaweedFS's other ports ask for no key.
  bucket:
    image: chrislusf/seaweedfs:4.47
    command: mini -dir=/data -bucket=fairmatch -s3.port=8333 -webdav=false -admin.ui=false -master.telemetry=false
    environment: *keys
    ports: ["127.0.0.1:8333:8333"]
    volumes: ["bucket:/data"]
    healthcheck:
      test: ["CMD", "wget", "-q", "-O", "/dev/null", "http://127.0.0.1:8333/healthz"]
      interval: 5s
      timeout: 3s
      retries: 24
    restart: unless-stopped

  api: *with-bucket
  worker: *with-bucket

volumes:
  bucket:
