// What commands receive from their options.
import type { SolverSpec } from "@fullgrid/bs-pricing";

export interface JsonFlag {
  readonly json?: boolean;
}

export interface EncodingFlag {
  readonly encoding?: string;
}

export interface SolverFlags {
  readonly method?: string;
  readonly tolerance?: number;
  readonly bits?: number;
  readonly timeSteps?: number;
  readonly maxRank?: number;
  readonly budget?: number;
  readonly region?: SolverSpec["region"];
  readonly keepTimes?: readonly string[];
}

export interface SpecFlags extends SolverFlags, JsonFlag, EncodingFlag {
  readonly repairCorrelation?: boolean;
}

export type DecimalMark = "." | ",";

export interface CsvFlags extends EncodingFlag {
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
}
