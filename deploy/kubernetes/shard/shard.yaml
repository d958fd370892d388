# Headless, so that the gateway's resolver sees each replica.
apiVersion: v1
kind: Service
metadata: {name: rif-shard}
spec:
  clusterIP: None
  selector: {app: rif-shard}
  ports:
    - {name: grpc, port: 50051}
    - {name: metrics, port: 9464}
---
apiVersion: apps/v1
kind: StatefulSet
metadata: {name: rif-shard}
spec:
  serviceName: rif-shard
  replicas: 2
  podManagementPolicy: Parallel
  # Time for the gateway to find a new pod before the next one stops.
  minReadySeconds: 45
  selector:
    matchLabels: {app: rif-shard}
  template:
    metadata:
      labels: {app: rif-shard}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 40
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app: rif-shard}
      containers:
        - name: rifd
          image: rif
          command:
            - rifd
            - --drain-delay=5
            - --max-connection-age=30
            - --log-format=json
            - /indexes/shard-$(SHARD)/genomes.rif
          env:
            - name: SHARD
              valueFrom:
                fieldRef: {fieldPath: "metadata.labels['shard']"}
          # Until the Job has written this shard, rifd exits and is started again.
          volumeMounts:
            - {name: indexes, mountPath: /indexes, readOnly: true}
          startupProbe: {grpc: {port: 50051}, periodSeconds: 5, failureThreshold: 720}
          readinessProbe: {grpc: {port: 50051}, periodSeconds: 2}
          livenessProbe: {grpc: {port: 50051}, periodSeconds: 20, timeoutSeconds: 5}
          # The mapped index counts as memory. Calls may have half of the limit, unless --max-memory is given.
          resources:
            requests: {cpu: "2", memory: 4Gi}
            limits: {memory: 4Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
      volumes:
        - name: indexes
          persistentVolumeClaim: {claimName: rif-indexes}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: rif-shard}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: rif-shard}
