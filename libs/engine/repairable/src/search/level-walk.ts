import { POISSON_RATIO } from '../metric';

/** Raises a level one unit at a time, in constant time a step, by the pipeline distribution's recurrence. */
export class LevelWalk {
  level = 0;
  backorders = NaN;
  /** The chance that the pipeline exceeds the level, which is also what the next unit saves. */
  saving = NaN;
  private squares = NaN;
  private chance = NaN;
  private logChance = NaN;
  private start = NaN;
  private growth = NaN;

  get backorderVariance(): number {
    return this.squares - this.backorders * this.backorders;
  }

  /** Starts again at level 0. The search takes millions of walks, so they are used again rather than made anew. */
  reset(mean: number, variance: number): void {
    const poisson = mean === 0 || variance <= mean * POISSON_RATIO;
    this.level = 0;
    this.growth = poisson ? 0 : 1 - mean / variance;
    this.start = mean * (1 - this.growth);
    this.logChance = poisson ? -mean : (this.start / this.growth) * Math.log1p(-this.growth);
    this.chance = Math.exp(this.logChance);
    this.saving = 1 - this.chance;
    this.backorders = mean;
    this.squares = variance + mean * mean;
  }

  raise(): void {
    this.squares -= 2 * this.backorders - this.saving;
    this.backorders = this.backorders > this.saving ? this.backorders - this.saving : 0;
    const ratio = (this.start + this.growth * this.level) / ++this.level;
    // A long pipeline's first chances underflow, so they are carried as logarithms.
    this.chance = this.logChance < -600 ? Math.exp((this.logChance += Math.log(ratio))) : this.chance * ratio;
    this.saving -= this.chance;
  }
}
