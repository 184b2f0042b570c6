name: Extension
description: Builds the extension for one Ruby into lib/ote. Cargo keeps Z3 from the build before.
inputs:
  ruby:
    description: The version of Ruby
    required: true
runs:
  using: composite
  steps:
    - uses: ruby/setup-ruby@v1
      with:
        ruby-version: ${{ inputs.ruby }}
    - run: rake gem:extension
      shell: bash
