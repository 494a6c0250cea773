name: jpcheck
description: Gate on the conformance of a JMESPath implementation
inputs:
  impl:
    description: A bundled library, such as python@. for the working copy, or a manifest's path
  adapter:
    description: A command that speaks the adapter protocol
  exe:
    description: A command to start for each case
  spec:
    description: community or classic; the default is the subject's own edition
  baseline:
    description: The file of known failures
  out:
    description: A folder for the results
  command:
    description: run, fuzz or stress; none only puts jpcheck on the PATH
    default: run
  options:
    description: Further options, split into words as a shell would split them
  working-directory:
    description: Where jpcheck runs
    default: .
runs:
  using: composite
  steps:
    - shell: bash
      run: bash "$GITHUB_ACTION_PATH/.package/action.sh"
      working-directory: ${{ inputs.working-directory }}
      env:
        ACTION_REPOSITORY: ${{ github.action_repository }}
        ACTION_REF: ${{ github.action_ref }}
        INPUT_IMPL: ${{ inputs.impl }}
        INPUT_ADAPTER: ${{ inputs.adapter }}
        INPUT_EXE: ${{ inputs.exe }}
        INPUT_SPEC: ${{ inputs.spec }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_OUT: ${{ inputs.out }}
        INPUT_COMMAND: ${{ inputs.command }}
        INPUT_OPTIONS: ${{ inputs.options }}
