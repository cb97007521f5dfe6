name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  verify:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      # The last version is the default. The virtual-thread tests use the newer one.
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: |
            25
            17
          cache: maven
      - uses: actions/setup-go@v5
        with:
          go-version: stable
          cache: false
      # Tests never download the emulator.
      - uses: google-github-actions/setup-gcloud@v2
        with:
          install_components: cloud-spanner-emulator
      - run: .ci/run
