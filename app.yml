# The manifest that GitHub's registration starts from. Editing it does not change an App that already exists.
name: wirecheck
description: The pull-request reviewer that knows your app will not boot.
public: false

# GitHub also sends the installation events, to every App.
default_events:
  - check_run
  - check_suite
  - issue_comment
  - merge_group
  - pull_request

default_permissions:
  # The check run, its annotations and its buttons.
  checks: write
  # Read: fetching the code. Write: committing fixes, and resolving the threads of fixed findings.
  contents: write
  # Receiving the comments that hold commands.
  issues: read
  # Receiving merge groups.
  merge_queues: read
  # Asking whether a commenter has write access.
  metadata: read
  # Reviews, the summary comment, replies and reactions.
  pull_requests: write
