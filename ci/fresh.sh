#!/usr/bin/env bash
# Compute again every stored figure and constant that a script wrote, and fail if one is out of date.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts=("ci.calibrate --check")
if [ -d "${POPMODELS_SOURCE_DATA:-../shared/data}" ]; then
  scripts=("ci.derive --check" "ci.learn --check" "${scripts[@]}")
else
  echo "The publishers' tables are not here, so what rests on them is not computed again."
fi
printf '%s\n' "${scripts[@]}" | xargs -P 2 -L 1 .venv/bin/python -P -m
