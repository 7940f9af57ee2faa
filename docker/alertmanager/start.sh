#!/bin/sh
# Adds ALERT_WEBHOOK_URL to the last receiver, since Alertmanager reads no variables itself.
set -eu
umask 077
{
  cat /etc/alertmanager/alertmanager.yml
  if [ -n "${ALERT_WEBHOOK_URL:-}" ]; then
    printf '\n    webhook_configs:\n      - url: |-\n          %s\n' "$ALERT_WEBHOOK_URL"
  fi
} >/alertmanager/alertmanager.yml
exec alertmanager --config.file=/alertmanager/alertmanager.yml "$@"
