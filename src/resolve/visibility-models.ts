/** The three visibility models. Everything in which they differ is a field here; docs/models.md teaches them. */

export type ModelName = 'rustc' | 'textual' | 'path';

export interface VisibilityModel {
  readonly name: ModelName;
  /** A `macro_rules!` is visible from its definition on, and `#[macro_use]` carries it further. */
  readonly hasTextualScope: boolean;
  /** Paths, imports and the crate root's exports reach macros. */
  readonly hasPathScope: boolean;
  /** A `macro_rules!` is an item of its module: unordered, private by default, and one to a name. */
  readonly definitionsAreItems: boolean;
  /** The attributes from before Rust 1.0 take effect, and `#[macro_use] extern crate` imports from its place on. */
  readonly acceptsPre1Attributes: boolean;
}

export const MODELS: Readonly<Record<ModelName, VisibilityModel>> = {
  rustc: {
    name: 'rustc',
    hasTextualScope: true,
    hasPathScope: true,
    definitionsAreItems: false,
    acceptsPre1Attributes: false,
  },
  textual: {
    name: 'textual',
    hasTextualScope: true,
    hasPathScope: false,
    definitionsAreItems: false,
    acceptsPre1Attributes: true,
  },
  path: {
    name: 'path',
    hasTextualScope: false,
    hasPathScope: true,
    definitionsAreItems: true,
    acceptsPre1Attributes: false,
  },
};

/** A library of the workspace, as its dependents there see it: it may be written for their model or for rustc's. */
export function siblingModel(model: VisibilityModel): VisibilityModel {
  return { ...dependencyModel(model), definitionsAreItems: model.definitionsAreItems };
}

/** A dependency must work as rustc builds it, whatever model its dependent is held to; it may use that model's spellings too. */
export function dependencyModel(model: VisibilityModel): VisibilityModel {
  return { ...MODELS.rustc, acceptsPre1Attributes: model.acceptsPre1Attributes };
}
