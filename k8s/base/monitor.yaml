# Every pod of the three roles, ready or not, so that one in trouble is still scraped.
apiVersion: v1
kind: Service
metadata:
  name: epochwatch-pods
  labels: {app.kubernetes.io/component: metrics}
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  ports:
    - {name: http, port: 8101, targetPort: http}
---
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  name: epochwatch
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: epochwatch, app.kubernetes.io/component: metrics}
  endpoints:
    - port: http
      interval: 10s
      authorization:
        credentials: {name: epochwatch-http, key: token}
      relabelings:
        - {action: replace, targetLabel: job, replacement: epochwatch}
        - {action: replace, targetLabel: instance, sourceLabels: [__meta_kubernetes_pod_name]}
