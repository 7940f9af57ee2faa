#!/bin/sh
# Prints each change of a station's health, with kcat and jq. Give Kafka's address, and any more options of kcat:
# -e stops at the end of the topic, and -o end skips the stored events.
servers=${1:?give the address of Kafka, such as 127.0.0.1:9192}
shift

kcat -C -q -u -b "$servers" -t gnss.events -X isolation.level=read_committed "$@" |
  jq --unbuffered -r 'select(.type == "health")
    | ["\(.time) \(.station) is \(.state)", .problems[].text] | join(" | ")'
