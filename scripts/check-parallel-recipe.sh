#!/usr/bin/env bash
# Runs the GNU parallel recipe of docs/datasets.md as it is printed, and compares the result with a single run.
set -euo pipefail
project=$(cd "$(dirname "$0")/.." && pwd)
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
cd "$folder"

mkdir bin
ln -s "$project/dist/genvm.js" bin/genvm
export PATH="$folder/bin:$PATH" PARALLEL_HOME="$folder"

printf 'main\n    Bring #[randint(2, 99)] #(pelts|pearls|灯笼) to the #(smith|abbot)\n' > quests.gl
genvm build quests.gl

awk '/^### GNU parallel/ { found = 1 } found && /^```/ { if (inside++) exit; next } inside' \
  "$project/docs/datasets.md" > recipe.sh
bash -euo pipefail recipe.sh

genvm run quests.glbc -n 1e6 --seed 7 -o whole.jsonl
cmp whole.jsonl quests.jsonl
echo "GNU parallel: $(wc -l < quests.jsonl) samples from shards equal the single run"
