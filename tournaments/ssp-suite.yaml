# Version 1. Its environments never change; another set will get another name.
name: ssp-suite
description: Eight kinds of SSP, from 3 states to several hundred, for ranking tabular learners (version 1).
seed: 1
episodes: 2000
environments:
  - use: ssp
    name: paper
    runs: 2000
    with: {stepLimit: 1000}
  - use: gridworld
    runs: 300
    episodes: 10000
    with: {stepLimit: 1000}
  - use: random-ssp
    name: small-gaps
    instances: 3
    runs: 150
    with: {states: 8, actions: 3, gap: 0.2, stepLimit: 1000}
  - use: random-ssp
    name: rare-goal
    instances: 3
    runs: 50
    episodes: 1000
    with: {states: 15, actions: 2, branching: 3, goalWeight: 0.05, stepLimit: 1000}
  - use: random-ssp
    name: uneven-costs
    instances: 3
    runs: 100
    with: {states: 30, actions: 4, unevenActions: true, branching: 3, goalWeight: 0.5, costSpread: 100, stepLimit: 1000}
    # A step of adaptive costs the square of the number of pairs.
    except: &slow [adaptive]
  - use: chain
    instances: 3
    runs: 100
    episodes: 1000
    with: {length: 15, hiddenCosts: true, stepLimit: 1000}
  - use: routing
    instances: 3
    runs: 50
    episodes: 1000
    with: {size: 6, stepLimit: 300}
    except: *slow
  - use: racetrack
    runs: 25
    episodes: 1000
    with: {stepLimit: 200}
    except: *slow
# Each learner has the options that arena tune finds on this suite, most as defaults. adaptive stays the paper's.
agents:
  - scout
  - psrl-ssp
  - uc-ssp
  - bernstein-ssp
  - eb-ssp
  - svi-ssp
  - lcb-advantage-ssp
  - use: q-learning
    with: {epsilon: 0.00205, decay: 0.9679}
  - sarsa
  - optimistic-q
  - adaptive
  - random
