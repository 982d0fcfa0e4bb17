name: paper
description: The experiment of Bencherki and Rantzer (2025), each learner on its own form of one problem.
seed: 1
runs: 100
episodes: 2000
together: true
environments:
  - use: positive
    agents: [adaptive]
  - use: ssp
    agents: [q-learning]
agents:
  - use: adaptive
  - use: q-learning
