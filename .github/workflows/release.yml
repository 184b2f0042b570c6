# Builds a precompiled gem for each platform and tries it on each Ruby. For a tag, attaches the gems to a release.
name: Release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  # One job builds for every Ruby, since most of its time goes to Z3.
  gem:
    strategy:
      matrix:
        # The RubyGems of Debian 12 cannot install a gem whose platform ends in -gnu.
        include:
          - { os: ubuntu-24.04, platform: x86_64-linux, conda: linux-64 }
          - { os: ubuntu-24.04-arm, platform: aarch64-linux, conda: linux-aarch64 }
          - { os: macos-15, platform: arm64-darwin }
    runs-on: ${{ matrix.os }}
    env:
      MACOSX_DEPLOYMENT_TARGET: "14.0"
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable && rustup default stable
      # Z3 needs the <format> of GCC 13 or later. The runner's GCC would make the gem need the runner's glibc, and this
      # one links to an old glibc.
      - if: runner.os == 'Linux'
        id: compiler
        uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: compiler
          create-args: -c conda-forge gxx_${{ matrix.conda }}=14 sysroot_${{ matrix.conda }}=2.28 cmake make patchelf
          init-shell: none
      - if: runner.os == 'Linux'
        env:
          COMPILER: ${{ steps.compiler.outputs.environment-path }}
        run: |
          sudo apt-get update && sudo apt-get install -y libclang-dev
          machine=$(uname -m)
          echo "$COMPILER/bin" >>"$GITHUB_PATH"
          {
            echo "CC=$machine-conda-linux-gnu-gcc"
            echo "CXX=$machine-conda-linux-gnu-g++"
            echo "CARGO_TARGET_${machine^^}_UNKNOWN_LINUX_GNU_LINKER=$machine-conda-linux-gnu-gcc"
          } >>"$GITHUB_ENV"
      - { uses: ./.github/actions/extension, with: { ruby: "3.1" } }
      - { uses: ./.github/actions/extension, with: { ruby: "3.2" } }
      - { uses: ./.github/actions/extension, with: { ruby: "3.3" } }
      - { uses: ./.github/actions/extension, with: { ruby: "3.4" } }
      - { uses: ./.github/actions/extension, with: { ruby: "4.0" } }
      # That compiler writes its own folder into all that it links.
      - if: runner.os == 'Linux'
        run: patchelf --remove-rpath lib/ote/[0-9]*/ote.so
      - run: .github/check-linking lib/ote/[0-9]*/ote.*
      - run: rake gem:native PLATFORM=${{ matrix.platform }}
      - uses: actions/upload-artifact@v7
        with:
          name: gem-${{ matrix.os }}
          path: ote-*.gem
          if-no-files-found: error
  # On a new runner, which has nothing of the build.
  try:
    needs: gem
    strategy:
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm, macos-15]
        ruby: ["3.1", "3.2", "3.3", "3.4", "4.0"]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: ${{ matrix.ruby }}
      - uses: actions/download-artifact@v8
        with:
          name: gem-${{ matrix.os }}
      - run: gem install --no-document ./ote-*.gem sqlite3
      - name: Extract the example's policy
        working-directory: examples/gradebook
        run: |
          printf 'gem "%s"\n' ote rake sqlite3 >Gemfile
          export BUNDLE_GEMFILE=$PWD/Gemfile
          bundle install --local
          rm db/policy.sql
          bundle exec rake ote:extract
          git diff --exit-code db/policy.sql
  release:
    if: github.ref_type == 'tag'
    needs: try
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v6
      - uses: actions/download-artifact@v8
        with:
          pattern: gem-*
          merge-multiple: true
      - uses: ruby/setup-ruby@v1
        with:
          ruby-version: "3.4"
      - run: gem build ote.gemspec && gh release create "$GITHUB_REF_NAME" ote-*.gem --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
