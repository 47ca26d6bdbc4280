name: Check claims for drift

on:
  schedule:
    - cron: "17 3 * * *"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  drift:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      # Your copy of claimsync, pinned to a commit.
      - uses: your-org/claimsync@COMMIT
        with:
          command: drift
          args: --fail-on-unmanaged
        env:
          IDCS_DEV_URL: ${{ secrets.IDCS_DEV_URL }}
          IDCS_DEV_CLIENT_ID: ${{ secrets.IDCS_DEV_CLIENT_ID }}
          IDCS_DEV_CLIENT_SECRET: ${{ secrets.IDCS_DEV_CLIENT_SECRET }}
          IDCS_PROD_URL: ${{ secrets.IDCS_PROD_URL }}
          IDCS_PROD_CLIENT_ID: ${{ secrets.IDCS_PROD_CLIENT_ID }}
          IDCS_PROD_CLIENT_SECRET: ${{ secrets.IDCS_PROD_CLIENT_SECRET }}
