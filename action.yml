name: cgm
description: Checks the format, the realizability and the expectations of goal models, and that a pull request makes no plan worse.

inputs:
  models:
    description: Files and folders, one on each line.
    default: .
  plans:
    description: The files and folders whose optimum may not get worse, one on each line. All of `models` if it is empty.
    default: ""
  against:
    description: The commit to compare the plans with. If it is empty, as outside a pull request, they are not compared.
    default: ${{ github.event.pull_request.base.sha }}
  fail-if-lost:
    description: With `true`, fail if a requirement is no longer met or mandatory, or a scenario becomes unrealizable. With `false`, only warn.
    default: "false"
  timeout:
    description: The seconds for each command.
    default: "300"
  cgm:
    description: The path of the program. If it is empty, cgm is taken from a release.
    default: ""
  release:
    description: The tag of that release. If it is empty, that of this action's own version.
    default: ""
  token:
    description: A token that may read the releases, and fetch the commit to compare with.
    default: ${{ github.token }}

runs:
  using: composite
  steps:
    - id: install
      if: inputs.cgm == ''
      shell: bash
      env:
        GH_TOKEN: ${{ inputs.token }}
        REPOSITORY: ${{ github.action_repository || github.repository }}
        RELEASE: ${{ inputs.release }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action/install.sh"
    - shell: bash
      env:
        CGM: ${{ inputs.cgm || steps.install.outputs.cgm }}
        MODELS: ${{ inputs.models }}
        PLANS: ${{ inputs.plans || inputs.models }}
        AGAINST: ${{ inputs.against }}
        BASE: ${{ github.event.pull_request.base.sha }}
        FAIL_IF_LOST: ${{ inputs.fail-if-lost }}
        TIMEOUT: ${{ inputs.timeout }}
        TOKEN: ${{ inputs.token }}
      run: bash "$GITHUB_ACTION_PATH/scripts/action/check.sh"
