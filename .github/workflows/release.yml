# Builds a precompiled gem for each platform, and attaches the gems to a release. This workflow has not been run.
name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  extension:
    strategy:
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-14]
        ruby: ["3.1", "3.2", "3.3", "3.4"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: ${{ matrix.ruby }}
      - run: rustup update stable && rustup default stable
      - run: rake gem:extension
      - uses: actions/upload-artifact@v4
        with:
          name: extension-${{ matrix.os }}_${{ matrix.ruby }}
          path: lib/ote/**/ote.[sb]*
  gem:
    needs: extension
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, platform: x86_64-linux }
          - { os: ubuntu-22.04-arm, platform: aarch64-linux }
          - { os: macos-14, platform: arm64-darwin }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: "3.3"
      - uses: actions/download-artifact@v4
        with:
          pattern: extension-${{ matrix.os }}_*
          path: lib/ote
          merge-multiple: true
      - run: rake gem:native PLATFORM=${{ matrix.platform }}
      - run: gem install --local --ignore-dependencies ote-*.gem && ruby -e 'Gem::Specification.find_by_name("ote").then { $:.concat(_1.full_require_paths) }; require "ote"; require "ote/extension"; Ote::Extension.load'
      - uses: actions/upload-artifact@v4
        with:
          name: gem-${{ matrix.platform }}
          path: ote-*.gem
  release:
    needs: gem
    runs-on: ubuntu-22.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: gem-*
          merge-multiple: true
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: "3.3"
      - run: gem build ote.gemspec && gh release create "$GITHUB_REF_NAME" ote-*.gem --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
