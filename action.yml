name: macroscope
description: Check the visibility of Rust macros in every configuration, and annotate the findings
inputs:
  args:
    description: More arguments for `macroscope check`, separated by white space
    default: ''
  format:
    description: The format of the report
    default: github
  working-directory:
    description: The folder to check
    default: .
runs:
  using: composite
  steps:
    - name: Build macroscope
      shell: bash
      working-directory: ${{ github.action_path }}
      run: node scripts/prepare.js
    # Inputs arrive through the environment, so the shell never reads them as code.
    - name: Check
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        MACROSCOPE_ARGS: ${{ inputs.args }}
        MACROSCOPE_FORMAT: ${{ inputs.format }}
      run: |
        set -f
        node "$GITHUB_ACTION_PATH/dist/cli.js" check --format "$MACROSCOPE_FORMAT" $MACROSCOPE_ARGS
