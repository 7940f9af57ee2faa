apiVersion: apps/v1
kind: Deployment
metadata:
  name: epochwatch-ingest
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/component: ingest}
  template:
    metadata:
      labels: {app.kubernetes.io/component: ingest}
    spec:
      containers:
        - name: epochwatch
          args: [ingest, --config, /etc/epochwatch/epochwatch.yaml, --http, "0.0.0.0:8101"]
          resources:
            requests: {cpu: 250m, memory: 768Mi}
            limits: {memory: 768Mi}
          volumeMounts:
            - {name: casters, mountPath: /run/secrets/casters, readOnly: true}
      volumes:
        # No other role is given the casters' passwords.
        - name: casters
          secret: {secretName: epochwatch-casters, optional: true}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: epochwatch-ingest
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: ingest}
