name: lineage-guard
description: Column-level lineage review for pull requests. Shows impact and breaks, and fails on a new PII leak.
branding:
  icon: shield
  color: blue

# Inputs that the config file also has take no default here, since a default would override the file.
inputs:
  github-token:
    description: Reads the repository and writes the comment.
    default: ${{ github.token }}
  paths:
    description: Files, folders or globs to analyse, one a line or separated by commas. By default, everything.
  dialect:
    description: The SQL dialect, such as postgres or bigquery. By default the config's, or else it is detected.
  config-file:
    description: The config's path in the repository. By default lineage-guard.yml, at the root or in .github/.
  fail-on:
    description: >-
      What fails the step, separated by commas: pii, breaking, error, warning, suspected; or none.
      By default the config's, or else pii and breaking.
  comment:
    description: When to start a comment (on-change, always, on-failure or never). One that exists is kept up to date.
    default: on-change
  instance:
    description: >-
      Names one of several uses on a pull request, each with its own comment and artifact.
      By default they are told apart by paths, config-file and dialect.
  request-reviews:
    description: Whether to ask the owners of what is impacted for a review, as the config's `owners` maps them.
    default: 'false'
  upload-artifact:
    description: Whether to upload the review, the lineage of base and head, and the explorer.
    default: 'true'
  artifact-name:
    description: The artifact's name. By default lineage-guard, followed by the instance.
  artifact-extras:
    description: More files for the artifact, separated by commas (svg, png, sarif). Pictures need mermaid-cli.
  retention-days:
    description: How long the artifact is kept. By default, the repository's setting.
  upload-sarif:
    description: Whether to send the findings to code scanning.
    default: 'false'
  base-ref:
    description: A branch, tag or commit to compare with, from where the head left it. By default the event decides.
  head-ref:
    description: A branch, tag or commit to review. By default the event decides.

outputs:
  verdict:
    description: pass or fail. A review that could not run is a fail.
  pii-leaks:
    description: The number of new PII flows and declassified columns whose status is leak.
  broken-tables:
    description: The number of tables that can no longer be built.
  impacted-columns:
    description: The number of columns downstream of a changed one.
  report-path:
    description: The review document (JSON) on the runner.
  sarif-path:
    description: The SARIF file on the runner, if one was asked for.
  comment-url:
    description: The comment, if there is one.
  artifact-id:
    description: The artifact, if one was uploaded.

runs:
  using: node24
  main: dist/action.js
