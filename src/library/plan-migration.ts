import { planProject } from '../migrate/index.js';
import type { MigrationPlan } from '../report/migration-types.js';
import { toPlan } from '../report/migration.js';
import { open } from './open.js';
import type { MigrationOptions } from './types.js';

/** What `macroscope migrate --format json` prints. Rejects with an `InputError` where the command would refuse its input. */
export async function planMigration(options: MigrationOptions): Promise<MigrationPlan> {
  const { cwd, paths, packages, edition, overlay } = options;
  const { project, notices } = await open({ cwd, paths, packages, edition, overlay });
  const plan = toPlan(planProject(project, options), false);
  return { ...plan, notices: [...notices, ...plan.notices] };
}
