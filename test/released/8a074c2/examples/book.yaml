# Contracts on one shared market. A contract may bring a market or solver settings of its own.
market:
  names: [ACME, BOLT, CRUX]
  spots: [10, 11, 12]
  vols: [0.25, 0.15, 0.2]
  rate: 0.05
  correlation:
    - [1.0, 0.4, 0.3]
    - [0.4, 1.0, 0.2]
    - [0.3, 0.2, 1.0]
contracts:
  - id: basket-put
    contract: { payoff: basket, type: put, strike: 34, maturity: 1 }
  - id: basket-put-american
    contract: { payoff: basket, type: put, strike: 34, maturity: 1, exercise: american }
  - id: best-of-call
    contract: { payoff: max, type: call, strike: 12, maturity: 0.5 }
  - id: crux-against-acme
    contract: { payoff: basket, weights: [-1, 0, 1], type: call, strike: 2, maturity: 1 }
    solver: { tolerance: 1e-4 }
  - id: dyne-call
    market: { names: [DYNE], spots: [13], vols: [0.1], rate: 0.05 }
    contract: { payoff: basket, type: call, strike: 13, maturity: 2 }
