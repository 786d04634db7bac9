import type { Highs, ModelData } from 'highs';

/** A variable and its coefficient. */
export type Term = [variable: number, coefficient: number];

/** Called as HiGHS goes, since it may be cut off at any moment. */
export interface SolverReports {
  /** The graph edges of a better solution. */
  solution(edges: number[]): void;
  /** No solution within the cutoff costs less. */
  bound(bound: number): void;
}

/** HiGHS's tolerances are absolute, so costs are scaled until the cutoff is about this large. */
const SCALED_CUTOFF = 1 << 20;
const FEASIBLE = 2;

/** A mixed-integer program whose variables lie in [0, 1]. The whole-number ones each stand for an edge. */
export class Program {
  private readonly costs: number[] = [];
  private readonly edgeOf: number[] = [];
  private readonly matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  private readonly rowLower: number[] = [];
  private readonly rowUpper: number[] = [];

  addChoice(edge: number, cost: number): number {
    this.edgeOf.push(edge);
    return this.costs.push(cost) - 1;
  }

  addFraction(): number {
    return this.addChoice(-1, 0);
  }

  require(lower: number, terms: Term[], upper: number): void {
    for (const [variable, coefficient] of terms) {
      this.matrix.indices.push(variable);
      this.matrix.values.push(coefficient);
    }
    this.matrix.starts.push(this.matrix.indices.length);
    this.rowLower.push(lower);
    this.rowUpper.push(upper);
  }

  /** Looks for the cheapest solution that costs at most `cutoff`, which is positive. False if HiGHS gave up. */
  solve(highs: Highs, cutoff: number, reports: SolverReports): boolean {
    const { costs, edgeOf, rowLower, rowUpper } = this;
    const scale = 2 ** Math.round(Math.log2(SCALED_CUTOFF / cutoff));
    const { callbackType, modelStatus, variableType } = highs.constants;
    const [numCols, numRows] = [costs.length, rowLower.length];
    const data: ModelData = {
      numCols,
      numRows,
      colCost: costs.map((cost) => (cost > cutoff ? 0 : cost * scale)),
      colLower: costs.map(() => 0),
      colUpper: costs.map((cost) => Number(cost <= cutoff)),
      rowLower,
      rowUpper,
      matrix: { format: 'csr', numRows, numCols, ...this.matrix },
      integrality: edgeOf.map((edge) => (edge < 0 ? variableType.continuous : variableType.integer)),
    };
    return highs.withModel(data, (model) => {
      model.options.set({
        output_flag: false,
        mip_rel_gap: 0,
        mip_abs_gap: 1e-7,
        objective_bound: cutoff * scale * (1 + 1e-6),
      });
      const reportSolution = (values: ArrayLike<number>): void =>
        reports.solution(edgeOf.filter((edge, variable) => edge >= 0 && values[variable] > 0.5));
      model.run({
        [callbackType.mipImprovingSolution]: ({ data }) =>
          void (data.mip_solution && reportSolution(data.mip_solution)),
        [callbackType.mipInterrupt]: ({ data }) => void reports.bound((data.mip_dual_bound ?? -Infinity) / scale),
      });
      if (Number(model.info.get('primal_solution_status')) === FEASIBLE) reportSolution(model.getSolution().colValue);
      const status = model.getModelStatus();
      return status === modelStatus.optimal || status === modelStatus.infeasible;
    });
  }
}
