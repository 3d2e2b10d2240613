import { publish, toMarkdown } from "../harness";
import { calibrationTable, measureCalibration } from "./calibration";
import { measureNoteRisk, noteRiskTable } from "./note-risk";
import { measureRisk, riskTable } from "./risk";

const [risk, noteRisk, calibration] = [measureRisk(), measureNoteRisk(), measureCalibration()];
publish({
  suite: "desk",
  data: { risk, noteRisk, calibration },
  tables: {
    desk: [riskTable(risk), noteRiskTable(noteRisk), calibrationTable(calibration)].map(toMarkdown).join("\n\n"),
  },
});
