/**
 * What a crate's exported macros do to a caller that they have never met.
 *
 * `macro_rules!` is hygienic for locals and labels only. Every other name in a body is looked up at the call:
 *
 *     #[macro_export]
 *     macro_rules! parse { ($text:expr) => { helper($text) }; }   // the caller has no `helper`
 *
 * The crate's own tests seldom show this, since they have the same names in scope as the definition. So the phases
 * below put each macro into a caller that has one dependency, this crate, and imports nothing.
 *
 * 1. **Which macros** (`expansion/callable-macros.ts`): those that another crate can name, and in which configurations.
 * 2. **Expand** (`expansion/`): each rule, with a placeholder for each metavariable. Other macros are followed as far as
 *    the rule's own tokens travel. The body reader lists the paths, calls and items of the result: an `ExpandedRule`.
 * 3. **Interpret** (`paths/`): what the author meant by the start of each path, what its segments lead to, what stops a
 *    stranger on the way, and whether the expansion itself supplies the name.
 * 4. **Judge** (`checks/`): a path gets at most one `PathFault`. Other checks read the emitted items, the `cfg`s and the
 *    doc comments.
 *
 * A procedural macro has no hygiene for items either. Its body is what its `quote!`s hold (`procedural/`), which take the
 * place of phases 1 to 3: find them, read each as a fragment, and find the companion crate that callers depend on.
 * `checks/output-faults.ts` judges them.
 *
 * Each phase runs on demand and once for a crate. The repairs are in `src/fixes/hygiene`.
 */
export { appliedDerives, type AppliedDerive } from './checks/applied-derives.js';
export { docMetavariables, type DocMetavariable } from './checks/doc-comments.js';
export { emissions, featureTests, type Emission, type FeatureTest } from './checks/emissions.js';
export { hiddenUses, type HiddenUse } from './checks/hidden-api.js';
export {
  generatedFeatureTests,
  outputFaults,
  type Generated,
  type GeneratedFeatureTest,
  type OutputFault,
  type OutputVerdict,
} from './checks/output-faults.js';
export { pathFaults, shadowableResults, type PathFault, type PathVerdict } from './checks/path-faults.js';
export { privateFields, type PrivateField } from './checks/private-fields.js';
export { unhiddenHelpers } from './checks/unhidden-helpers.js';
export { companionsOf, type Companion } from './procedural/companions.js';
