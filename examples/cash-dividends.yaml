# An American call on a stock that pays cash dividends. It may be worth exercising just before an ex-date.
market:
  date: 2026-03-09
  names: [ACME]
  spots: [100]
  vols: [25%]
  dividends:
    - cash:
        - { time: 2026-05-11, amount: 2.5 }
        - { time: 2026-11-09, amount: 2.5 }
  rate: 4%
contract:
  payoff: basket
  type: call
  strike: 95
  maturity: 2026-12-18
  exercise: american
