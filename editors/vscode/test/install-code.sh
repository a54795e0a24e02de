#!/usr/bin/env bash
# Installs a real VS Code, as code-server, into target/code for the editor test.
set -euo pipefail
folder="$(cd "$(dirname "$0")/../../.." && pwd)/target/code"
[ -e "$folder/ready" ] && exit
mkdir -p "$folder" && cd "$folder"
echo '{ "private": true }' > package.json
# Later versions need a Node newer than 20.
npm install --silent --ignore-scripts code-server@4.100.3
cd node_modules/code-server/lib/vscode
npm install --silent --omit=dev --ignore-scripts
(cd extensions && npm install --silent --omit=dev --ignore-scripts)
npm_config_nodedir="$(dirname "$(dirname "$(readlink -f "$(command -v node)")")")" \
  npm rebuild --silent @vscode/spdlog native-watchdog @parcel/watcher
# VS Code looks for a workspace's models with ripgrep, which its package would download.
mkdir -p node_modules/@vscode/ripgrep/bin
ln -sf "$(command -v rg)" node_modules/@vscode/ripgrep/bin/rg
touch "$folder/ready"
