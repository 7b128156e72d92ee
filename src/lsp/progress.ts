import type { Connection, WorkDoneProgressServerReporter } from 'vscode-languageserver';
import { count } from '../report/text.js';

/** Work that is shorter than this, as the answer to a keystroke is, shows nothing. */
const DELAY_MS = 1500;

/** Shows in the editor's status line how many packages are left to check. */
export class Progress {
  private packagesLeft = 0;
  private timer: NodeJS.Timeout | undefined;
  private reporter: Promise<WorkDoneProgressServerReporter | undefined> | undefined;

  constructor(private readonly window: Connection['window']) {}

  update(packagesLeft: number): void {
    this.packagesLeft = packagesLeft;
    if (packagesLeft > 0) {
      this.timer ??= setTimeout(() => (this.reporter = this.begin()), DELAY_MS);
      void this.reporter?.then(reporter => reporter?.report(this.text));
      return;
    }
    clearTimeout(this.timer);
    void this.reporter?.then(reporter => reporter?.done());
    this.timer = this.reporter = undefined;
  }

  private get text(): string {
    return `${count(this.packagesLeft, 'package')} left`;
  }

  private async begin(): Promise<WorkDoneProgressServerReporter | undefined> {
    const reporter = await this.window.createWorkDoneProgress().catch(() => undefined);
    reporter?.begin('macroscope', undefined, this.text);
    return reporter;
  }
}
