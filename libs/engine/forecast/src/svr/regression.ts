import type { SvrKernel } from '@sparewise/domain';
import { MAX_ROWS, SvrSolver } from './smo';

/** Support vector regression on rows of `width` inputs. Row `i` starts at `inputs[i * stride]`, so rows may overlap. */
export class SupportVectorRegression {
  readonly solver = new SvrSolver();
  private rows = 0;
  private gamma = 1;

  constructor(
    private readonly kernel: SvrKernel,
    private readonly inputs: Float64Array,
    private readonly width: number,
    private readonly stride: number,
  ) {}

  /** Takes the first `rows` rows for training. */
  useRows(rows: number, gamma: number): void {
    this.rows = rows;
    this.gamma = gamma;
    const { gram } = this.solver;
    for (let row = 0; row < rows; row++) {
      for (let other = 0; other <= row; other++) {
        gram[row * MAX_ROWS + other] = gram[other * MAX_ROWS + row] = this.similarity(row, other);
      }
    }
  }

  /** The fitted value at any row of the inputs (Eq. 3-26). */
  predict(row: number): number {
    const { weights, intercept } = this.solver;
    let value = intercept;
    for (let other = 0; other < this.rows; other++) {
      if (weights[other] !== 0) value += weights[other] * this.similarity(row, other);
    }
    return value;
  }

  /** The kernels of Eq. 3-27, with degree 3 and r = 0. */
  private similarity(row: number, other: number): number {
    const { inputs, width, stride, kernel, gamma } = this;
    let total = 0;
    for (let at = 0; at < width; at++) {
      const a = inputs[row * stride + at];
      const b = inputs[other * stride + at];
      total += kernel === 'radial' ? (a - b) * (a - b) : a * b;
    }
    if (kernel === 'linear') return total;
    const scaled = gamma * total;
    if (kernel === 'radial') return Math.exp(-scaled);
    return kernel === 'polynomial' ? scaled * scaled * scaled : Math.tanh(scaled);
  }
}
