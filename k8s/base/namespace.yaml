apiVersion: v1
kind: Namespace
metadata:
  name: epochwatch
  labels: {pod-security.kubernetes.io/enforce: restricted}
