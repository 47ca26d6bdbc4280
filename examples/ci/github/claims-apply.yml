name: Apply claims

on:
  pull_request:
    types: [closed]
    branches: [main]

permissions:
  actions: read
  contents: read
  pull-requests: write

jobs:
  apply:
    if: github.event.pull_request.merged
    runs-on: ubuntu-latest
    # One apply at a time, and none is cancelled halfway.
    concurrency:
      group: claims-apply
      cancel-in-progress: false
    steps:
      - uses: actions/checkout@v4
        with:
          ref: ${{ github.event.pull_request.merge_commit_sha }}
          persist-credentials: false
      - name: Fetch the plan that was reviewed
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
          REVIEWED: ${{ github.event.pull_request.head.sha }}
        run: |
          run=$(gh run list --workflow claims-plan.yml --commit "$REVIEWED" --status success --limit 1 --json databaseId --jq '.[0].databaseId // empty')
          gh run download "${run:?no plan succeeded for the merged commit}" --name claims-plan --dir "$RUNNER_TEMP"
      # Your copy of claimsync, pinned to a commit.
      - uses: your-org/claimsync@COMMIT
        with:
          command: apply
          plan-file: ${{ runner.temp }}/plan.json
          undo-file: ${{ runner.temp }}/undo.json
        env:
          IDCS_DEV_URL: ${{ secrets.IDCS_DEV_URL }}
          IDCS_DEV_CLIENT_ID: ${{ secrets.IDCS_DEV_CLIENT_ID }}
          IDCS_DEV_CLIENT_SECRET: ${{ secrets.IDCS_DEV_CLIENT_SECRET }}
          IDCS_PROD_URL: ${{ secrets.IDCS_PROD_URL }}
          IDCS_PROD_CLIENT_ID: ${{ secrets.IDCS_PROD_CLIENT_ID }}
          IDCS_PROD_CLIENT_SECRET: ${{ secrets.IDCS_PROD_CLIENT_SECRET }}
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: claims-undo-${{ github.run_attempt }}
          path: ${{ runner.temp }}/undo.json
          if-no-files-found: ignore
