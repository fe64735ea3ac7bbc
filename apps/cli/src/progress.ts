const BAR_WIDTH = 24;

/** Progress on stderr: a bar that redraws itself on a terminal, and a line for each step elsewhere. */
export class Progress {
  private step = '';

  show(step: string, share?: number): void {
    if (process.stderr.isTTY) {
      const filled = Math.round((share ?? 0) * BAR_WIDTH);
      const bar =
        share === undefined
          ? ''
          : ` ${'█'.repeat(filled)}${'░'.repeat(BAR_WIDTH - filled)} ${Math.round(share * 100)}%`;
      process.stderr.write(`\r\x1b[2K${step}...${bar}`);
    } else if (step !== this.step) {
      process.stderr.write(`${step}...\n`);
    }
    this.step = step;
  }

  /** A line that stays. Control characters, which could come from a file, are not passed to the terminal. */
  note(line: string): void {
    this.end();
    process.stderr.write(`${line.replace(/\p{Cc}/gu, ' ')}\n`);
  }

  end(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[2K');
  }
}
