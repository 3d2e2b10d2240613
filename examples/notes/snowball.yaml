# A one-year snowball on an index. Its premium grows by 1% a month, and is paid when the note ends.
# It knocks out at 103%, monthly from the third month, and knocks in on any close below 75%.
market:
  date: 2026-03-09
  names: [MIDCAP]
  spots: [6000]
  vols: [22%]
  dividends: [6%] # implied by the futures
  rate: 1.8%
contract:
  payoff: autocallable
  notional: 100
  initialLevels: [6000]
  observationTimes: { from: 2026-05-09, to: 2027-03-09, every: 1M } # June to March
  autocallLevel: 103%
  autocallPremium: [3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
  finalPremium: 12 # if it neither knocked out nor knocked in
  couponLevel: 0
  coupon: 0
  knockInLevel: 75%
  knockInTimes: { to: 2027-03-09, every: business day }
