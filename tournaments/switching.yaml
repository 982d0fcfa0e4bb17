name: switching
description: The paper's plant, whose inputs lose nine tenths of their effect halfway, with and without forgetting.
seed: 1
runs: 100
episodes: 2000
environments:
  # Flow starts in every state, as the switch changes the best input of state 2.
  - use: positive
    with: {x0: [1, 1, 1], disturbance: gaussian, stop: 0.08, switchInputScale: 0.1, switchEvery: 1000}
agents:
  - use: adaptive
    name: remembers
    with: {decay: 1}
  - use: adaptive
    name: forgets
    with: {decay: 1, forgettingFactor: 0.999}
