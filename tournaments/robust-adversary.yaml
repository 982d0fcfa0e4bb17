name: robust-adversary
description: The paper's claim that an adversary can mislead the policy for good, but only within the theorems' bounds.
runs: 100
episodes: 2000
environments:
  - {use: positive, name: plant, with: {disturbance: misleading}, grid: {budget: [0.003, 0.03, 0.1, 0.3]}}
agents:
  - {use: adaptive, with: {decay: 1}}
  - optimal
