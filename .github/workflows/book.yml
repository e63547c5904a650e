name: book
on:
  push:
    branches: [main]
  pull_request:
  schedule:
    - cron: "17 5 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  # Everything, with the oldest Python: the locked and the oldest allowed versions, and the tests.
  build:
    if: github.event_name != 'schedule'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the tests run the released notebooks, which they take from git
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: bash .ci/run
        env:
          POPMODELS_REPOSITORY_URL: https://github.com/${{ github.repository }}
          POPMODELS_SITE_URL: >-
            ${{ vars.POPMODELS_SITE_URL
            || format('https://{0}.github.io/{1}', github.repository_owner, github.event.repository.name) }}
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: check-report
          path: _build/check-report.html
          if-no-files-found: ignore
      - uses: actions/upload-pages-artifact@v5
        with:
          path: _build/html

  # The locked versions on other systems, and with the newest Python.
  elsewhere:
    if: github.event_name != 'schedule'
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, python: "3.x" }
          - { os: macos-latest, python: "3.13" }
          - { os: windows-latest, python: "3.13" }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - run: python -m pip install uv
      - run: python -m uv sync --locked
      - run: python -m uv run popmodels check --strict --book _build
      - run: python -m uv run pytest -n 2 tests/io tests/commands
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: check-report-${{ matrix.os }}
          path: _build/check-report.html
          if-no-files-found: ignore

  # What `pip install` gives a reader this week.
  newest:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.x"
          check-latest: true
      - run: bash ci/try-wheel.sh newest
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: check-report-newest
          path: _build/check-report.html
          if-no-files-found: ignore

  publish:
    if: github.ref == 'refs/heads/main'
    needs: build
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5
