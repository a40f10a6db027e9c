# The Action, as this commit has it, reviews the example project.
name: Lineage
on:
  pull_request:
  pull_request_review:
    types: [submitted, edited, dismissed]
  merge_group:
permissions:
  actions: write
  contents: read
  pull-requests: write
jobs:
  lineage-guard:
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v5
      - uses: ./
        with:
          paths: __fixtures__/example/head
          config-file: __fixtures__/example/head/lineage-guard.yml
          comment: always
