// An autocallable's Greeks at its jumps beside Monte Carlo's, and local volatility against its references.
import { publish } from "../harness";
import { compareGreeks, greeksChart, greeksTable } from "./autocallable";
import { checkLocalVol, localVolTable } from "./local-vol";

const CHART = "images/autocallable-greeks.svg";

const [greeks, localVol] = [compareGreeks(), checkLocalVol()];
publish({
  suite: "exotics",
  data: { greeks, localVol },
  files: { [`docs/${CHART}`]: await greeksChart(greeks) },
  tables: {
    "exotics-chart": `![An autocallable's deltas and gammas near its levels, beside Monte Carlo's](${CHART})`,
    "exotics-greeks": greeksTable(greeks),
    "exotics-local-vol": localVolTable(localVol),
  },
});
