# The search page and the HTTP API. Add an --allow-host for each name that an Ingress gives it.
apiVersion: v1
kind: Service
metadata: {name: rif-web}
spec:
  selector: {app: rif-web}
  ports:
    - {name: http, port: 8080, appProtocol: http}
---
apiVersion: apps/v1
kind: Deployment
metadata: {name: rif-web}
spec:
  replicas: 2
  selector:
    matchLabels: {app: rif-web}
  template:
    metadata:
      labels: {app: rif-web}
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        seccompProfile: {type: RuntimeDefault}
      terminationGracePeriodSeconds: 40
      containers:
        - name: web
          image: rif
          command:
            - rif
            - web
            - --listen=0.0.0.0:8080
            - --allow-host=rif-web
            - --drain-delay=5
            - --server=rif:50051
          readinessProbe: {httpGet: {path: /healthz, port: 8080}, periodSeconds: 2}
          livenessProbe: {httpGet: {path: /healthz, port: 8080}, periodSeconds: 20, timeoutSeconds: 5}
          resources:
            requests: {cpu: 500m, memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata: {name: rif-web}
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app: rif-web}
