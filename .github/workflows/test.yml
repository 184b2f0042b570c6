# Runs the specs on each supported Rails. The lints and the crates' tests do not depend on Rails; .ci/run has them.
name: Test
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  specs:
    name: Rails ${{ matrix.rails }}, Ruby ${{ matrix.ruby }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { rails: "6.1", ruby: "3.1" }
          - { rails: "7.0", ruby: "3.1" }
          - { rails: "7.1", ruby: "3.2" }
          - { rails: "7.2", ruby: "3.3" }
          - { rails: "8.0", ruby: "3.4" }
          - { rails: "8.1", ruby: "4.0" }
          - { rails: main, ruby: "4.0" }
    # A change in Rails' main branch is a warning, and no fault of the commit.
    continue-on-error: ${{ matrix.rails == 'main' }}
    runs-on: ubuntu-24.04
    env:
      # Absolute, since the specs run applications in other folders.
      BUNDLE_GEMFILE: ${{ github.workspace }}/gemfiles/rails_${{ matrix.rails }}.gemfile
      CARGO_INCREMENTAL: "0"
      OTE_QUICK_BUILD: "1"
    steps:
      - uses: actions/checkout@v6
      - run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends libclang-dev libmariadb-dev libpq-dev libsqlite3-dev \
            libz3-dev mariadb-client-core mariadb-server-core postgresql redis-server
      # Chromium's sandbox and the specs of packaging need user namespaces.
      - run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: ${{ matrix.ruby }}
      - run: bin/setup
      # Two files need the patched Ruby, which the specs build from Debian's source package.
      - run: |
          files=$(git ls-files 'spec/*_spec.rb' | grep -vE '/(patched_ruby|equivalence)_spec' | paste -sd,)
          bundle exec rake test:rspec SPECS="{$files}"
