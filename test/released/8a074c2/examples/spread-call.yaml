# A call on the difference of two assets: a basket with a negative weight. Hurd and Zhou (2010) give 6.653065.
market:
  names: [FUEL, CRUDE]
  spots: [100, 96]
  vols: [20%, 10%]
  dividends: [5%, 5%]
  rate: 10%
  correlation: 0.5
contract: { payoff: basket, weights: [1, -1], type: call, strike: 4, maturity: 1 }
