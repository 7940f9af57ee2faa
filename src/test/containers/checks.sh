# Functions that the scripts in this folder share.
set -euo pipefail
trap 'echo "failed at $0:$LINENO: $BASH_COMMAND" >&2' ERR
set -o errtrace

step() { echo "== $*"; }

fail() {
  echo "$*" >&2
  exit 1
}

# Repeats a command each second until it succeeds, for ten minutes at most.
eventually() {
  local deadline=$((SECONDS + 600))
  until "$@" >/dev/null 2>&1; do
    [ $SECONDS -lt $deadline ] || fail "this never succeeded: $*"
    sleep 1
  done
}

# Whether a command prints a line that matches the regular expression in the first argument.
prints() {
  local output
  output=$("${@:2}" 2>&1) || true
  grep -Eq -- "$1" <<<"$output"
}

get() { curl --noproxy '*' -fsS --max-time 10 "$1"; }

# Whether the monitor on port 8101 has checked at least 100 epochs of a station.
has_epochs() { prints '^gnss_epochs_total\{.*\} [1-9][0-9]{2}' get http://127.0.0.1:8101/metrics; }
