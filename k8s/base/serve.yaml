apiVersion: apps/v1
kind: Deployment
metadata:
  name: epochwatch-serve
spec:
  replicas: 1
  selector:
    matchLabels: {app.kubernetes.io/component: serve}
  template:
    metadata:
      labels: {app.kubernetes.io/component: serve}
    spec:
      containers:
        - name: epochwatch
          args: [serve, --config, /etc/epochwatch/epochwatch.yaml, --http, "0.0.0.0:8101"]
          resources:
            requests: {cpu: 250m, memory: 768Mi}
            limits: {memory: 768Mi}
---
apiVersion: v1
kind: Service
metadata:
  name: epochwatch
spec:
  selector: {app.kubernetes.io/component: serve}
  sessionAffinity: ClientIP
  ports:
    - {name: http, port: 8101, targetPort: http}
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: epochwatch-serve
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/component: serve}
