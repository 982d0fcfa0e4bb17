name: paper-condition
description: The paper's second figure, the model error rho against 0.3, with the settings of the authors' notebook.
seed: 1
runs: 100
episodes: 2000
thresholds: {rho: 0.3}
environments:
  - use: positive
    with: {disturbance: gaussian, noise: 0.01, stop: 0.08}
agents:
  - use: adaptive
    with: {decay: 1}
