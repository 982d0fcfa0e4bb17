name: robust-bounds
description: Theorems 1 and 2 and Corollary 1 in their own setting, a plant that runs for ever with a steady inflow.
runs: 100
environments:
  - {use: positive, name: plant, steps: 20000, with: {inflow: [1, 1, 1], disturbance: gaussian, noise: 0.001}}
agents:
  - {use: adaptive, with: {intercept: true, decay: 0.9998}}
  - optimal
