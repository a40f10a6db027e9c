# Publishing the release v1.2.3 tests it, and then moves the tag v1 to it.
name: Release
on:
  release:
    types: [released]
permissions:
  contents: read
concurrency: release
jobs:
  ci:
    uses: ./.github/workflows/ci.yml
  major-tag:
    needs: ci
    runs-on: ubuntu-latest
    timeout-minutes: 10
    permissions:
      contents: write
    env:
      TAG: ${{ github.event.release.tag_name }}
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
      - name: Check the tag against package.json
        run: test "$TAG" = "v$(node -p "require('./package.json').version")"
      - name: Move the major tag, unless a later release has it
        run: |
          major=${TAG%%.*}
          newest=$(git tag --list "$major.*" --sort=version:refname | grep -E '^v[0-9]+\.[0-9]+\.[0-9]+$' | tail -1)
          if [ "$TAG" = "$newest" ]; then git push --force origin "$GITHUB_SHA:refs/tags/$major"; fi
