name: paper-fair
description: The paper's two learners on equal terms, both seeing one sampled transition a step.
seed: 1
runs: 100
episodes: 2000
environments:
  - use: ssp
agents:
  - use: adaptive
  - use: q-learning
