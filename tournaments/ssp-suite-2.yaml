# Version 2. Its environments never change; another set will get another name.
name: ssp-suite-2
description: Eighteen families of SSP, from 2 to about 1,000 states, with a fresh instance in each run (version 2).
seed: 1
vary: true
environments:
  - use: suite-suppliers
    name: suppliers
    half: development
    challenges: [many actions, hidden costs, short episodes]
    runs: 200
    episodes: 1000
    with: {hiddenCosts: true, stepLimit: 200}
    # adaptive needs known costs, and its step costs the square of the number of pairs.
    except: &slow [adaptive]
  - use: suite-rework
    name: rework
    half: development
    challenges: [near-ties, short episodes]
    runs: 200
    episodes: 2000
    with: {stepLimit: 200}
  - use: suite-repair
    name: repair
    half: development
    challenges: [rare disasters, long episodes]
    runs: 200
    episodes: 500
    with: {stepLimit: 400}
  - use: suite-deep-sea
    name: deep-sea
    half: development
    challenges: [deep exploration]
    runs: 200
    episodes: 500
    with: {stepLimit: 200}
    except: *slow
  - use: suite-river
    name: river
    half: development
    challenges: [noisy exploration, deep exploration]
    runs: 200
    episodes: 500
    with: {stepLimit: 200}
  - use: suite-inventory
    name: inventory
    half: development
    challenges: [many actions, hidden costs]
    runs: 200
    episodes: 800
    with: {hiddenCosts: true, stepLimit: 200}
    except: *slow
  - use: suite-pig
    name: pig
    half: development
    challenges: [near-ties, noisy exploration]
    runs: 100
    episodes: 1000
    with: {stepLimit: 200}
    except: *slow
  - use: suite-relay
    name: relay
    half: development
    challenges: [free or cheap loops]
    runs: 100
    episodes: 500
    with: {stepLimit: 200}
    except: *slow
  - use: suite-courier
    name: courier
    half: development
    challenges: [many states, deep exploration]
    runs: 40
    episodes: 300
    with: {stepLimit: 200}
    except: *slow
  - use: suite-selling
    name: selling
    half: scored
    challenges: [near-ties, short episodes]
    runs: 200
    episodes: 2000
    with: {stepLimit: 200}
  - use: suite-backlog
    name: backlog
    half: scored
    challenges: [long episodes, near-ties]
    runs: 100
    episodes: 1000
    with: {stepLimit: 400}
    except: *slow
  - use: suite-lock
    name: lock
    half: scored
    challenges: [deep exploration, noisy exploration]
    runs: 200
    episodes: 500
    with: {stepLimit: 200}
  - use: suite-tires
    name: tires
    half: scored
    challenges: [rare disasters]
    runs: 200
    episodes: 1000
    with: {stepLimit: 200}
    except: *slow
  - use: suite-snakes
    name: snakes
    half: scored
    challenges: [noisy exploration, near-ties]
    runs: 100
    episodes: 500
    with: {stepLimit: 200}
    except: *slow
  - use: suite-darts
    name: darts
    half: scored
    challenges: [many actions, short episodes]
    runs: 100
    episodes: 1000
    with: {stepLimit: 200}
    except: *slow
  - use: suite-transit
    name: transit
    half: scored
    challenges: [free or cheap loops, hidden costs]
    runs: 100
    episodes: 500
    with: {hiddenCosts: true, stepLimit: 200}
    except: *slow
  - use: suite-diagnosis
    name: diagnosis
    half: scored
    challenges: [hidden costs, short episodes]
    runs: 200
    episodes: 1000
    with: {hiddenCosts: true, stepLimit: 200}
    except: *slow
  - use: suite-sailing
    name: sailing
    half: scored
    challenges: [many states]
    runs: 40
    episodes: 400
    with: {stepLimit: 200}
    except: *slow
# Each rival has the options that arena tune finds on the development half, at its default budget. scout keeps its
# one setting for all problems.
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
  - {use: adaptive, with: {epsilon: 0.422, decay: 0.9875, forgettingFactor: 0.99908}}
  - random
