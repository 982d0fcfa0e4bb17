name: robust-unmodelled
description: The paper's claim that the policy tolerates dynamics outside its model, if their gain is small.
runs: 100
episodes: 2000
environments:
  - {use: positive, name: plant, with: {disturbance: unmodelled}, grid: {noise: [0.003, 0.03, 0.1, 0.25]}}
agents:
  - {use: adaptive, with: {decay: 1}}
  - optimal
