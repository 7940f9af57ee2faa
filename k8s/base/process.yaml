apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: epochwatch-process
spec:
  replicas: 1
  serviceName: epochwatch-pods
  podManagementPolicy: Parallel
  selector:
    matchLabels: {app.kubernetes.io/component: process}
  template:
    metadata:
      labels: {app.kubernetes.io/component: process}
    spec:
      containers:
        - name: epochwatch
          args:
            [process, --config, /etc/epochwatch/epochwatch.yaml, --http, "0.0.0.0:8101",
             --data-dir, /var/lib/epochwatch]
          resources:
            requests: {cpu: 500m, memory: 1536Mi}
            limits: {memory: 1536Mi}
          volumeMounts:
            - {name: state, mountPath: /var/lib/epochwatch}
  # Kafka holds the state too. The volume spares a restarted processor reading it all again.
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 5Gi}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: epochwatch-process
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: process}
