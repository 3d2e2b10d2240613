import { publish, toMarkdown } from "../harness";
import { calibrationTable, measureCalibration } from "./calibration";
import { measureRisk, riskTable } from "./risk";

const [risk, calibration] = [measureRisk(), measureCalibration()];
publish({
  suite: "desk",
  data: { risk, calibration },
  tables: { desk: [riskTable(risk), calibrationTable(calibration)].map(toMarkdown).join("\n\n") },
});
