#!/usr/bin/env bash
# Runs the smoke test on later versions of Node than the one that built dist/. They are installed outside the project.
set -euo pipefail
cd "$(dirname "$0")/.."
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT

# The `node` package only fetches one of these from its install script, which npm may be set to skip.
package=$(node -p '`node-${process.platform == "darwin" && process.arch == "arm64" ? "bin-" : ""}${process.platform}-${process.arch}`')
npm install --prefix "$folder" --no-save --no-package-lock --no-bin-links --ignore-scripts --no-audit --no-fund \
  --loglevel error "node22@npm:$package@22" "node24@npm:$package@24"

for version in 22 24; do
  node=$folder/node_modules/node$version/bin/node
  "$node" --version
  "$node" --import tsx tests/run.js cli/smoke
done
