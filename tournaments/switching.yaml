name: switching
description: The paper's plant, whose inputs lose nine tenths of their effect halfway, with and without forgetting.
seed: 1
runs: 100
episodes: 2000
environments:
  - use: positive
    with: {disturbance: gaussian, stop: 0.08, switchInputScale: 0.1, switchEvery: 1000}
agents:
  - use: adaptive
    name: remembers
    with: {decay: 1}
  - use: adaptive
    name: forgets
    with: {decay: 1, forgettingFactor: 0.999}
