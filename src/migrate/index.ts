/**
 * The migration: rewrites how a package reaches its macros, and proves each rewrite in memory. Nothing is written.
 *
 * `planProject` (plan.ts) takes the packages one at a time, dependencies first. A package goes through the steps of its
 * goal (goals/steps.ts). Each step makes a new `Snapshot`, the package analysed with the edits so far, in four phases:
 *
 * 1. **Survey** (survey/). List each `Reference` to a macro, those in transcribers, generated code and doc links
 *    included. One that would lose its macro is a `Need`:
 *
 *        #[macro_use] mod macros;    // defines `kib!`
 *        mod disk { kib!(4); }       // a need, once the attribute goes
 *
 * 2. **Draft** (draft/). Give each needed macro a path, its `Home`, and each need an import or a path of its own:
 *
 *        mod macros;                 // gains `pub(crate) use kib;`
 *        mod disk { use crate::macros::kib; kib!(4); }
 *
 * 3. **Prove** (proof/). Analyse the draft, and compare it with the snapshot before. A call that means something else,
 *    a new fault or a new warning is a `Trouble`.
 *
 * 4. **Retreat** (draft/choices.ts, draft/kept.ts). Ban the choice behind each trouble and draft again. With no choice
 *    left, the macro stays as it is, with the attributes that it needs, and is reported as a `Leftover` with its
 *    `Reason` (reasons.ts).
 *
 * Last, the changed items are laid out as rustfmt would (goals/formatting.ts).
 *
 * The edits themselves come from src/fixes, which the rules' fixes use too.
 */
export { planProject, TARGETS, type Goal, type Migration } from './plan.js';
export { EXPLANATIONS } from './reasons.js';
