apiVersion: batch/v1
kind: Job
metadata: {name: rif-build}
spec:
  completionMode: Indexed
  completions: 3
  parallelism: 3
  template:
    spec:
      automountServiceAccountToken: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: {type: RuntimeDefault}
      restartPolicy: Never
      # The kubelet would make a missing subPath as root, and on NFS the build could not write into it.
      initContainers:
        - name: folder
          image: rif
          command: [mkdir, -p, "/indexes/shard-$(JOB_COMPLETION_INDEX)"]
          volumeMounts:
            - {name: indexes, mountPath: /indexes}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
      containers:
        - name: build
          image: rif
          command: [rif, build, --shard, "$(JOB_COMPLETION_INDEX)/3", --output, "/indexes/shard-$(JOB_COMPLETION_INDEX)/genomes.rif", /inputs]
          volumeMounts:
            - {name: inputs, mountPath: /inputs, readOnly: true}
            - {name: indexes, mountPath: /indexes}
          resources:
            requests: {cpu: "4", memory: 8Gi}
            limits: {memory: 8Gi}
          securityContext: {allowPrivilegeEscalation: false, readOnlyRootFilesystem: true, capabilities: {drop: [ALL]}}
      volumes:
        - name: inputs
          persistentVolumeClaim: {claimName: rif-inputs}
        - name: indexes
          persistentVolumeClaim: {claimName: rif-indexes}
