apiVersion: v1
kind: Service
metadata: {name: rif}
spec:
  selector: {app: rif-gateway}
  ports:
    - {name: grpc, port: 50051, appProtocol: grpc}
    - {name: metrics, port: 9464}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: rif-gateway}
spec:
  replicas: 2
  selector:
    matchLabels: {app: rif-gateway}
  template:
    metadata:
      labels: {app: rif-gateway}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 40
      containers:
        - name: rifd
          image: rif
          command:
            - rifd
            - --drain-delay=5
            - --log-format=json
            - --shard=dns:///rif-shard-0:50051
            - --shard=dns:///rif-shard-1:50051
            - --shard=dns:///rif-shard-2:50051
          readinessProbe: {grpc: {port: 50051}, periodSeconds: 2}
          livenessProbe: {grpc: {port: 50051}, periodSeconds: 20, timeoutSeconds: 5}
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: rif-gateway}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: rif-gateway}
