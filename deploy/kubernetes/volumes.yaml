# Fill this with the files to index.
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: rif-inputs}
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi}
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata: {name: rif-indexes}
spec:
  accessModes: [ReadWriteMany]
  resources:
    requests: {storage: 100Gi}
