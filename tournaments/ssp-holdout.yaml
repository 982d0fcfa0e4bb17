# Version 1. Its environments never change; another set will get another name.
name: ssp-holdout
description: Six further families of SSP, all scored, with a fresh instance in each run.
seed: 1
vary: true
coupling: pairs
runs: 100
episodes: 600
environments:
  - use: suite-collector
    name: collector
    half: scored
    challenges: [near-ties]
    with: {stepLimit: 300}
  - use: suite-treatment
    name: treatment
    half: scored
    challenges: [hidden costs]
    with: {hiddenCosts: true, stepLimit: 300}
  - use: suite-ridge
    name: ridge
    half: scored
    challenges: [long episodes]
    with: {stepLimit: 300}
  - use: suite-charging
    name: charging
    half: scored
    challenges: [hidden costs]
    with: {hiddenCosts: true, stepLimit: 300}
  - use: suite-duel
    name: duel
    half: scored
    challenges: [setbacks]
    with: {stepLimit: 300}
  - use: suite-workshop
    name: workshop
    half: scored
    challenges: [near-ties]
    with: {stepLimit: 300}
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
