apiVersion: batch/v1
kind: Job
metadata: {name: rif-build}
spec:
  template:
    spec:
      containers:
        - name: build
          command: [rif, build, --names, qualified, --output, "/indexes/shard-$(JOB_COMPLETION_INDEX)/genomes.rif", "/inputs/part-$(JOB_COMPLETION_INDEX)"]
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: rif-gateway}
spec:
  template:
    spec:
      containers:
        - name: rifd
          command:
            - rifd
            - --drain-delay=5
            - --log-format=json
            - --part=dns:///rif-shard-0:50051
            - --part=dns:///rif-shard-1:50051
            - --part=dns:///rif-shard-2:50051
