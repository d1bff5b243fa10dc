name: Projects

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  review:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install
        id: install
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
          python -m pip install .
      - name: Check
        run: |
          status=0
          for project in projects/*/; do calcpkg check "$project" --github || status=$?; done
          exit "$status"
      - name: Compare with the base branch
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        env:
          BASE: origin/${{ github.base_ref || github.event.repository.default_branch }}
        run: |
          for project in projects/*; do
            if git cat-file -e "$BASE:$project/project.toml" 2>/dev/null; then
              printf '\n## %s\n\n' "$project" >> "$GITHUB_STEP_SUMMARY"
              calcpkg diff "$BASE:$project" "$project" --format markdown >> "$GITHUB_STEP_SUMMARY"
            fi
          done
      - name: Build
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: for project in projects/*/; do calcpkg build "$project"; done
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: reports
          path: build/*/report.pdf
          if-no-files-found: error
