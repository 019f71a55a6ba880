# One server, three workers and Redis. The App's credentials come from .env, which `npm start` writes.
x-wirecheck: &wirecheck
  build: .
  env_file: .env
  environment:
    REDIS_URL: redis://redis:6379
    # The image's values, in case .env holds those of a laptop.
    HOST: 0.0.0.0
    PORT: 3000
    WIRECHECK_DATA_DIR: /data
  depends_on:
    redis:
      condition: service_healthy
  restart: unless-stopped
  # Longer than WIRECHECK_DRAIN_SECONDS.
  stop_grace_period: 30s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

services:
  server:
    <<: *wirecheck
    command: serve
    # For a proxy that terminates TLS.
    ports: ["127.0.0.1:3000:3000"]

  worker:
    <<: *wirecheck
    command: worker
    # Each worker takes a folder of its own in the volume.
    volumes: ["clones:/data"]
    deploy:
      replicas: 3

  redis:
    image: redis:7-alpine
    # An evicted or unsaved key is a lost job.
    command: redis-server --appendonly yes --maxmemory-policy noeviction
    volumes: ["redis:/data"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  clones:
  redis:
