# INDEXES=/path/to/indexes docker compose -f deploy/compose/compose.yaml up
name: rif
services:
  rifd:
    build: ../..
    image: rif
    volumes:
      - ${INDEXES:?set INDEXES to the folder of index files}:/indexes:ro
    ports:
      - 127.0.0.1:50051:50051
    read_only: true
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
    restart: unless-stopped
    stop_grace_period: 30s
  web:
    image: rif
    pull_policy: never
    depends_on: [rifd]
    command: [rif, web, --listen=0.0.0.0:8080, --allow-host=web]
    environment:
      RIF_SERVER: rifd:50051  # For the image's health check too.
    ports:
      - 127.0.0.1:8080:8080
    read_only: true
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]
    restart: unless-stopped
    stop_grace_period: 30s
  prometheus:
    image: prom/prometheus:v2.53.0
    volumes:
      - ../prometheus:/etc/prometheus:ro
    ports:
      - 127.0.0.1:9090:9090
    restart: unless-stopped
