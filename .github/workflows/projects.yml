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
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: actions/setup-python@v7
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
          for project in projects/*/; do
            calcpkg check "$project" --github --junit "build/checks/$(basename "$project").xml" || status=$?
          done
          exit "$status"
      - name: Compare with the base branch
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        env:
          # After a push to the default branch, that branch is the pushed commit: compare with the one before the push.
          BASE: >-
            ${{ github.event_name == 'push' && github.ref_name == github.event.repository.default_branch
            && github.event.before
            || format('origin/{0}', github.base_ref || github.event.repository.default_branch) }}
        run: |
          for project in projects/*; do
            printf '\n## %s\n\n' "$project"
            if git cat-file -e "$BASE:$project/project.toml" 2>/dev/null; then
              calcpkg diff "$BASE:$project" "$project" --format markdown
            else
              echo "Nothing to compare with: $BASE does not have this project, or is no longer in the history."
            fi
          done >> "$GITHUB_STEP_SUMMARY"
      - name: Build
        if: ${{ !cancelled() && steps.install.outcome == 'success' }}
        run: for project in projects/*/; do calcpkg build "$project"; done
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: checks
          path: build/checks/*.xml
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with:
          name: reports
          path: build/*/report.pdf
          if-no-files-found: error
  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.12"
      - name: Install with pip alone
        run: python -m pip install ".[dev]"
      - name: Use each command
        working-directory: ${{ runner.temp }}
        run: python "${{ github.workspace }}/.ci/smoke.py"
      - name: Collect all the tests
        run: python -m pytest --collect-only --quiet --snapshot-warn-unused
      - name: Run those that need no other program
        run: python -m pytest -n auto tests/language tests/units tests/readers tests/export/test_docx.py
