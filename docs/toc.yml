- name: Overview
  href: index.md
- name: Guide
  expanded: true
  items:
    - href: guide/install.md
    - href: guide/tutorial.md
    - href: guide/concepts.md
    - href: guide/python.md
    - href: guide/notebooks.md
    - href: guide/csharp.md
    - href: guide/problems.md
    - href: guide/tournaments.md
    - href: guide/settings.md
    - href: guide/publishing.md
    - href: guide/cluster.md
- name: Reference
  items:
    - href: reference/commands.md
    - href: reference/tournament-file.md
    - href: reference/grids-and-tuning.md
    - href: reference/agent-options.md
    - href: reference/environments.md
    - href: reference/environment-options.md
    - href: reference/features.md
    - href: reference/models.md
    - href: reference/jani.md
    - href: reference/ppddl.md
    - href: reference/report.md
    - href: reference/figures.md
    - href: reference/replay.md
    - href: reference/json.md
    - href: reference/results.md
    - href: reference/python-api.md
    - href: reference/python-learners.md
    - href: reference/python-environments.md
    - href: reference/protocol.md
    - href: reference/plugins.md
    - href: reference/library.md
    - href: reference/packages.md
    - href: reference/architecture.md
- name: Methods
  items:
    - href: methods/score.md
    - href: methods/statistics.md
    - href: methods/solver.md
    - href: methods/learners.md
    - href: methods/scout.md
    - href: methods/scout-positive.md
    - href: methods/suites.md
    - href: methods/tabular-families.md
    - href: methods/positive-families.md
    - href: methods/paper.md
    - href: methods/speed.md
    - href: methods/public-work.md
- name: C# API
  href: obj/api/toc.yml
- href: ../CHANGELOG.md
- href: ../CONTRIBUTING.md
