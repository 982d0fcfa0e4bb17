# Version 2. Its environments never change; another set will get another name.
name: ssp-holdout-2
description: Six families of SSP that no bundled learner was designed or tuned on, with a fresh instance in each run.
seed: 1
vary: true
coupling: pairs
runs: 100
episodes: 600
environments:
  - use: suite-casino
    name: casino
    half: scored
    challenges: [setbacks]
    with: {stepLimit: 300}
  - use: suite-shunting
    name: shunting
    half: scored
    challenges: [many routes]
    with: {stepLimit: 300}
  - use: suite-wildfire
    name: wildfire
    half: scored
    challenges: [many outcomes]
    with: {stepLimit: 300}
  - use: suite-pursuit
    name: pursuit
    half: scored
    challenges: [many outcomes]
    with: {stepLimit: 300}
  - use: suite-fishery
    name: fishery
    half: scored
    challenges: [hidden costs]
    with: {hiddenCosts: true, stepLimit: 300}
  - use: suite-auction
    name: auction
    half: scored
    challenges: [hidden costs, many actions]
    with: {hiddenCosts: true, stepLimit: 300}
# The options are those of ssp-suite-2.
agents:
  - scout
  - {use: psrl-ssp, with: {priorLimit: 0.159}}
  - {use: uc-ssp, with: {width: 0.00138}}
  - {use: bernstein-ssp, with: {width: 0.000681}}
  - {use: eb-ssp, with: {width: 1.78e-5}}
  - {use: svi-ssp, with: {width: 0.0001, horizon: 83}}
  - {use: lcb-advantage-ssp, with: {width: 1.33e-6, horizon: 2, referenceVisits: 6889}}
  - {use: imed-ssp, with: {prior: 0.023, confidence: 2.73}}
  - {use: opsrl-ssp, with: {samples: 2, prior: 0.0368}}
  - {use: q-learning, with: {epsilon: 0.00422, decay: 0.9771}}
  - {use: sarsa, with: {epsilon: 0.00562, decay: 0.9708, horizon: 127}}
  - {use: optimistic-q, with: {width: 0.0562, horizon: 146}}
  - random
