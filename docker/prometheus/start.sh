#!/bin/sh
# Takes the rules out of their Kubernetes wrapper, then becomes Prometheus.
set -eu
sed '1,/^spec:/d' /etc/epochwatch/rules.yaml >/prometheus/rules.yml
exec prometheus "$@"
