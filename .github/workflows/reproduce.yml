# Reproduces a pull request on a GPU runner and posts what changed. Set-up: docs/gpu.md.
name: reproduce

on:
  pull_request:

permissions: {}

concurrency:
  group: reproduce-${{ github.ref }}
  cancel-in-progress: true

jobs:
  reproduce:
    # A fork can edit this line, so the runner checks again: .ci/refuse-forks.sh.
    if: github.event.pull_request.head.repo.full_name == github.repository
    runs-on: [self-hosted, gpu]
    timeout-minutes: 1440
    permissions:
      contents: read
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 2 # the merge commit and its parents, the first of which is the base
          persist-credentials: false
          clean: false # it would also remove what the next step keeps
      - name: Remove what the last run left
        run: git clean -ffdxq -e /.venv -e /.dvc/cache -e /checkpoints
      - run: make gpu
      - run: PATH="$PWD/.venv/bin:$PATH" .ci/reproduce HEAD^1
        env:
          PVTRIAGE_DEVICE: cuda
          DVC_REMOTE_URL: ${{ vars.DVC_REMOTE_URL }}
          REGRESSION_MARGIN: ${{ vars.REGRESSION_MARGIN }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: review
          path: reports/review

  # Apart, so that the token that can write never meets the pull request's code.
  post:
    needs: reproduce
    if: ${{ !cancelled() && needs.reproduce.result != 'skipped' }}
    runs-on: ubuntu-latest
    timeout-minutes: 5
    permissions:
      pull-requests: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: review
      - name: Post the report
        run: |
          sed '/^## Plots/,$d' review.md > comment.md
          echo "The plots before and after are in the [run's artifact]($RUN)." >> comment.md
          gh pr comment "$NUMBER" --body-file comment.md --edit-last --create-if-none
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
          NUMBER: ${{ github.event.pull_request.number }}
          RUN: ${{ github.server_url }}/${{ github.repository }}/actions/runs/${{ github.run_id }}
