name: Plan claims

on:
  pull_request:

permissions:
  contents: read
  pull-requests: write

concurrency:
  group: claims-plan-${{ github.event.pull_request.number }}
  cancel-in-progress: true

jobs:
  plan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # Your copy of claimsync, pinned to a commit.
      - uses: your-org/claimsync@COMMIT
        with:
          command: plan
          plan-file: ${{ runner.temp }}/plan.json
        env:
          IDCS_DEV_URL: ${{ secrets.IDCS_DEV_URL }}
          IDCS_DEV_CLIENT_ID: ${{ secrets.IDCS_DEV_CLIENT_ID }}
          IDCS_DEV_CLIENT_SECRET: ${{ secrets.IDCS_DEV_CLIENT_SECRET }}
          IDCS_PROD_URL: ${{ secrets.IDCS_PROD_URL }}
          IDCS_PROD_CLIENT_ID: ${{ secrets.IDCS_PROD_CLIENT_ID }}
          IDCS_PROD_CLIENT_SECRET: ${{ secrets.IDCS_PROD_CLIENT_SECRET }}
      - uses: actions/upload-artifact@v4
        with:
          name: claims-plan
          path: ${{ runner.temp }}/plan.json
          if-no-files-found: error
