# Version 1. Its environments never change; another set will get another name.
name: feature-suite
description: Nine families of SSP with features, from 1,000 to 100,000 states, with a fresh instance in each run.
seed: 1
vary: true
coupling: pairs
runs: 30
episodes: 200
environments:
  - use: linear-ssp
    name: linear
    half: development
    challenges: [exact features]
    with: {states: 2000, stepLimit: 300, hiddenCosts: true}
  - use: suite-terrain
    name: terrain
    half: development
    challenges: [smooth values]
    with: {stepLimit: 300}
  - use: suite-queues
    name: queues
    half: development
    challenges: [smooth values]
    with: {stepLimit: 300}
  - use: suite-rooms
    name: rooms
    half: development
    challenges: [misleading features]
    with: {stepLimit: 300}
  - use: linear-ssp
    name: blurred
    half: scored
    challenges: [many states, misleading features]
    runs: 25
    with: {states: 100000, blur: 0.4, stepLimit: 300, hiddenCosts: true}
  - use: suite-valley
    name: valley
    half: scored
    challenges: [smooth values, deep exploration]
    with: {size: 40, stepLimit: 300}
  - use: suite-switches
    name: switches
    half: scored
    challenges: [many actions]
    with: {stepLimit: 300}
  - use: suite-eddies
    name: eddies
    half: scored
    challenges: [misleading features]
    with: {stepLimit: 300}
  - use: suite-mirror
    name: mirror
    half: scored
    challenges: [misleading features]
    with: {stepLimit: 300}
# Each learner has the options that arena tune finds on the development half, at its default budget. scout keeps its
# one setting for all problems. The tabular learners that plan over all pairs would take hours.
agents:
  - {use: linear-sarsa, with: {horizon: 121, tiles: 3, epsilon: 0.0075, decay: 0.9896}}
  - {use: lsvi-ucb, with: {width: 0.00449, ridge: 0.0205}}
  - {use: rlsvi, with: {noise: 0.00626, ridge: 0.274}}
  - scout
  - {use: q-learning, with: {epsilon: 0.00205, decay: 0.9906}}
  - {use: sarsa, with: {horizon: 195, epsilon: 0.00365, decay: 0.9927}}
  - {use: optimistic-q, with: {width: 0.00383, horizon: 110}}
  - random
