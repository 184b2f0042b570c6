AllCops:
  TargetRubyVersion: 3.1
  NewCops: enable
  SuggestExtensions: false
  Exclude: ["tmp/**/*", "target/**/*", "**/tmp/**/*", "vendor/**/*", "examples/*/db/schema.rb",
            "examples/campfire/spec/**/*"]

Layout/LineLength:
  Max: 120

Metrics/BlockLength:
  Exclude: ["spec/**/*"]

Style/StringLiterals:
  EnforcedStyle: double_quotes

Style/StringLiteralsInInterpolation:
  EnforcedStyle: double_quotes

Style/Documentation:
  Exclude: ["examples/**/*", "spec/**/*"]
