#!/usr/bin/env bash
# Sets up what the service tests need (Debian or Ubuntu), then runs them. Arguments go to Vitest.
set -euo pipefail
cd "$(dirname "$0")/.."

missing=()
command -v chromium >/dev/null || command -v google-chrome >/dev/null || missing+=(chromium)
command -v redis-server >/dev/null || missing+=(redis-server)
command -v dot >/dev/null || missing+=(graphviz)
compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || missing+=(postgresql)
python3 -c 'import ensurepip' 2>/dev/null || missing+=(python3-venv)
if ((${#missing[@]})); then
  as_root=()
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
fi

requirements=test/services/requirements.txt
if [ -f "$requirements" ] && ! cmp -s "$requirements" .venv/requirements.txt; then
  python3 -m venv .venv
  .venv/bin/pip install --quiet --no-compile --disable-pip-version-check -r "$requirements"
  cp "$requirements" .venv/requirements.txt
fi

node scripts/bundle.mjs --code-only
npx vitest run --project services "$@"
