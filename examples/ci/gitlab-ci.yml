# Copy to .gitlab-ci.yml. In the project's CI/CD variables, set CLAIMSYNC_REPOSITORY and CLAIMSYNC_COMMIT to your copy
# of claimsync, and for each target IDCS_<TARGET>_URL, IDCS_<TARGET>_CLIENT_ID and IDCS_<TARGET>_CLIENT_SECRET.
stages: [plan, apply]

default:
  image: node:22
  before_script:
    - git clone --quiet "$CLAIMSYNC_REPOSITORY" /tmp/claimsync
    - git -C /tmp/claimsync checkout --quiet "$CLAIMSYNC_COMMIT"
    - (cd /tmp/claimsync && npm install --global "./$(npm pack --silent)")

plan:
  stage: plan
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - claimsync test
    - claimsync plan --out plan.json
  artifacts:
    paths: [plan.json]

# After the merge, someone reads the plan job's log and starts this. Remove "when" to apply unattended.
apply:
  stage: apply
  needs: [plan]
  resource_group: claims-apply
  rules:
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
      when: manual
  script:
    - claimsync apply --plan plan.json --undo undo.json
  artifacts:
    when: always
    paths: [undo.json]

# Runs from a nightly pipeline schedule.
drift:
  stage: plan
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - claimsync drift --fail-on-unmanaged
