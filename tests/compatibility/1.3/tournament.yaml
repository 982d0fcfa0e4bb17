name: frozen
description: The keys that release 1.3 added.
seed: 6
runs: 4
episodes: 6
measures: [gap, optimism]
against: [episodes]
baseline: stater
environments:
  - {use: ssp, name: toll, grid: {episodes: [6, 12]}, with: {model: rewards.csv, discount: 0.5}}
  - {use: gridworld, with: {rows: 2, columns: 2, stepLimit: 5}}
  - {use: positive, steps: 8, with: {inflow: [1, 0, 0], structure: known}}
agents:
  - stater
  - {use: stater, name: viewed, view: horizon, horizon: 12}
  - {use: stater, name: clumsy, with: {clumsy: true}}
  - drainer
  - optimal
