name: test
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        # The oldest Python that Arena supports, and the newest. NumPy 2 needs 3.9, so the oldest has NumPy 1.
        python: ["3.8", "3.x"]
        include:
          - {python: "3.8", numpy: numpy}
          - {python: "3.x", numpy: "numpy>=2"}
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python -m pip install "${{ matrix.numpy }}" gymnasium pandas scipy pytest cloudpickle ipykernel nbclient
      # A test skips if it cannot import these, so a failed import must fail the job here.
      - run: python -c "import gymnasium, numpy, pandas"
      - run: dotnet test
      - run: dotnet test --no-build --filter TestCategory=Slow
  packages:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/setup-python@v5
        with:
          python-version: "3.x"
      - run: dotnet pack
      - run: python .ci/try-wheel.py
      - run: python .ci/try-libraries.py
  lint:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: sudo apt-get update -qq && sudo apt-get install -y -qq flake8 mypy
      - run: ARENA_PYTHON=/usr/bin/python3 .ci/lint
      - run: dotnet tool exec docfx@2.81.0 --yes -- docfx.json --warningsAsErrors
