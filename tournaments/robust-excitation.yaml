name: robust-excitation
description: The paper's claim that more excitation buys a smaller model error under the same disturbance.
runs: 100
episodes: 2000
environments:
  - {use: positive, name: plant, with: {disturbance: gaussian, stop: 0.08, crosstalk: 0.01}}
agents:
  - {use: adaptive, with: {decay: 1}, grid: {epsilon: [0.0005, 0.005, 0.05, 0.5]}}
