# A GitHub Actions workflow to copy to .github/workflows/bitwitness.yml, in a project with CMakeLists.txt at its top.
# Set the repository variable BITWITNESS_SOURCE to a wheel's path or a git+URL of bitwitness, pinned to one version.
name: bitwitness

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        sanitize: ["OFF", "ON"]
    steps:
      - uses: actions/checkout@v4

      - name: Install the libraries under test
        run: |
          sudo apt-get update
          sudo apt-get install -y libsdsl-dev libroaring-dev libboost-graph-dev

      - name: Install bitwitness
        env:
          BITWITNESS_SOURCE: ${{ vars.BITWITNESS_SOURCE }}
        run: |
          python3 -m venv "$RUNNER_TEMP/venv"
          "$RUNNER_TEMP/venv/bin/pip" install "${BITWITNESS_SOURCE:?set this repository variable}"
          echo "$RUNNER_TEMP/venv/bin" >> "$GITHUB_PATH"

      - name: Build and test
        run: |
          cmake -S . -B build -DBITWITNESS_SANITIZE=${{ matrix.sanitize }}
          cmake --build build --parallel 2
          ctest --test-dir build --output-on-failure --no-tests=error

      - name: Keep the findings
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: findings-sanitize-${{ matrix.sanitize }}
          path: build/**/bitwitness-findings/
          if-no-files-found: ignore
