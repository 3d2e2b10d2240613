# A call that ends, and pays a rebate, the moment that the spot falls to 95. Haug (1998) gives 9.0246.
market: { names: [ACME], spots: [100], vols: [25%], dividends: [4%], rate: 8% }
contract:
  payoff: basket
  type: call
  strike: 90
  maturity: 0.5
  barriers:
    - { asset: 0, direction: down, knock: out, level: 95 }
  rebate: 3
