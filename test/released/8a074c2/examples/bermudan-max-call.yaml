# A call on the better of two assets, which may be exercised every half year.
market:
  spots: [100, 100]
  vols: [20%, 20%]
  dividends: [10%, 10%]
  rate: 5%
  correlation: 0
contract:
  payoff: max
  type: call
  strike: 100
  maturity: 3
  exercise: bermudan
  exerciseTimes: [0.5, 1, 1.5, 2, 2.5]
