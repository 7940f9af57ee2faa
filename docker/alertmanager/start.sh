#!/bin/sh
# Adds ALERT_WEBHOOK_URL and ALERT_SLACK_URL to the last receiver, since Alertmanager reads no variables itself.
set -eu
umask 077
webhook=${ALERT_WEBHOOK_URL:-}
slack=${ALERT_SLACK_URL:-}
# Slack refuses Alertmanager's own JSON, so one of its addresses is taken as meant for Slack.
case $webhook in
*/services/T*/B*/*) slack=${slack:-$webhook} webhook= ;;
esac
{
  cat /etc/alertmanager/alertmanager.yml
  if [ -n "$webhook" ]; then
    printf '\n    webhook_configs:\n      - url: |-\n          %s\n' "$webhook"
  fi
  if [ -n "$slack" ]; then
    printf '\n    slack_configs:\n      - api_url: |-\n          %s\n' "$slack"
    printf '        %s\n' 'send_resolved: true' \
      'text: "{{ range .Alerts }}{{ .Annotations.summary }}. {{ .Annotations.description }}\n{{ end }}"'
  fi
} >/alertmanager/alertmanager.yml
exec alertmanager --config.file=/alertmanager/alertmanager.yml "$@"
