# A worst-of put that comes alive only if either asset is at 80 or below at the end of a quarter.
market:
  names: [ACME, BOLT]
  spots: [100, 100]
  vols: [20%, 30%]
  rate: 3%
  correlation: 0.5
contract:
  payoff: min
  type: put
  strike: 100
  maturity: 1
  barriers:
    - { asset: 0, direction: down, knock: in, level: 80, monitoringTimes: [0.25, 0.5, 0.75, 1] }
    - { asset: 1, direction: down, knock: in, level: 80, monitoringTimes: [0.25, 0.5, 0.75, 1] }
