name: lower-bound
description: How regret grows with the episodes, the states, the actions and B*, on the family of the lower bound.
runs: 20
episodes: 4000
vary: true
against: [episodes, pairs, b_star]
environments:
  - {use: lower-bound, name: episodes, with: {states: 4, actions: 3, bStar: 8}, grid: {episodes: [1000, 4000, 16000]}}
  - {use: lower-bound, name: states, with: {actions: 3, bStar: 8}, grid: {states: [2, 8, 32]}}
  - {use: lower-bound, name: actions, with: {states: 4, bStar: 8}, grid: {actions: [3, 8, 24]}}
  - {use: lower-bound, name: scale, with: {states: 4, actions: 3}, grid: {bStar: [4, 12, 36]}}
agents:
  - scout
  - eb-ssp
  - bernstein-ssp
  - uc-ssp
  - psrl-ssp
  - svi-ssp
  - lcb-advantage-ssp
  - imed-ssp
  - opsrl-ssp
  - optimistic-q
  - q-learning
  - sarsa
  - adaptive
  - linear-sarsa
  - lsvi-ucb
  - rlsvi
  - random
