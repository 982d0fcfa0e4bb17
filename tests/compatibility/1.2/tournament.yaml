name: frozen
description: The keys that release 1.2 added, with cut episodes and a way to give up.
seed: 5
runs: 4
episodes: 6
coupling: pairs
environments:
  - {use: ssp, name: tower, vary: [order], with: {model: two.stairs, problem: tower, stepLimit: 8}}
  - {use: chain, coupling: none, with: {length: 3, giveUp: 20}}
  - {use: gridworld, with: {rows: 2, columns: 2, stepLimit: 5}}
  - {use: buffers, coupling: none, with: {length: 2, stepLimit: 4}}
agents:
  - reader
  - {use: reader, name: clumsy, with: {clumsy: true}}
  - idler
  - optimal
