# The configuration of the Epochwatch service. All keys are described in
# /usr/share/doc/epochwatch/docs/reference/configuration.md.
#
# Stations and notify entries that you add here are picked up within seconds. Check an edit with
#   sudo epochwatch validate --config /etc/epochwatch/epochwatch.yaml
# After a change under http or kafka, run
#   sudo systemctl restart epochwatch
# Only root and the service can read this folder, so the file may hold passwords.

# Single streams, from a caster or straight from a receiver.
#stations:
#  - name: ROOF
#    source: ntrip://caster.example.org:2101/ROOF
#    user: monitor
#    password: 'secret'
#  - name: TOWER
#    source: tcp://receiver.example.org:5018

# Many streams of one caster, chosen from its sourcetable.
#casters:
#  - url: ntrips://caster.example.org
#    user: monitor
#    password: 'secret'
#    mountpoints: ['*DEU0']

# Where to send a message when a station goes bad: see docs/guides/notifications.md.
#notify:
#  - name: phone
#    format: ntfy
#    url: https://ntfy.sh/a-topic-that-nobody-can-guess
#  - name: team
#    url: https://chat.example.org/hooks/abc123

# The status page, the API and the metrics. To open them to other machines, listen on 0.0.0.0:8101
# and set a token.
http:
  listen: 127.0.0.1:8101
#  token: 'a-long-random-text'

# How much disk the stored epochs and events may take. The default is 10 GB, or less on a small disk.
#kafka:
#  disk-cap: 2GB

# A report for each station and day. The service can write only below /var/lib/epochwatch.
#reports:
#  directory: /var/lib/epochwatch/reports
