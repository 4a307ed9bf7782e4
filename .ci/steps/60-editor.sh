#!/usr/bin/env bash
# Drives `pasta lsp` and `pasta dap` with VS Code's protocol clients, then lints and packages the extension.
set -euo pipefail
source scripts/debian.sh
command -v npm >/dev/null || need_packages npm

cd editors/vscode
npm ci --no-audit --no-fund --silent
npm run --silent check
npm test --silent
npm run --silent package
