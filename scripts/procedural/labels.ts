/**
 * A verdict on each cause in the pinned crates, from reading its source. The labels are model-labelled: no maintainer was
 * asked. A cause is known by its package and by the function or macro that its message starts with.
 */

export interface Label {
  readonly package: string;
  readonly names: string;
  /** Whether its maintainers would be likely to mend it. All are true. */
  readonly isWorthFixing: boolean;
  readonly why: string;
}

const worth = (name: string, names: string, why: string): Label => ({ package: name, names, isWorthFixing: true, why });
const noise = (name: string, names: string, why: string): Label => ({
  ...worth(name, names, why),
  isWorthFixing: false,
});

export const LABELS: readonly Label[] = [
  worth('argh_derive', 'impl_arg_info_enum', 'the same types have `argh::` a few lines further down'),
  worth('asn1-rs', 'asn1_string! der_constraint_fail_if!', 'documented macros that work only inside the crate'),
  worth('asn1-rs-derive', 'get_field_parser', 'the companion re-exports `nom` for this purpose'),
  worth('borsh-derive', 'declaration', 'the `vec!` on the line above goes through the companion'),
  worth('diesel', 'alias!', 'a documented macro of a crate that supports `no_std`'),
  noise('diesel', 'for_each_tuple!', 'hidden, for the crate itself'),
  noise('diesel_derives', 'derive_inner', 'only under an attribute that the companion itself uses'),
  worth(
    'diesel_derives',
    'derive derive_belongs_to field_changeset_expr_serialize_as field_changeset_ty field_changeset_ty_serialize_as ' +
      'field_expr field_expr_serialize_as field_ty field_ty_serialize_as generate_backend generate_bind_collector ' +
      'generate_connection_impl generate_querybuilder generate_row',
    'the companion supports `no_std`, and `core` or `alloc` has each of these items',
  ),
  noise('schemars_derive', 'field_default_expr', 'only for a field with `serialize_with`, whose owner has `serde`'),
  worth(
    'scroll_derive',
    'impl_cread_struct impl_into_ctx impl_struct impl_try_into_ctx',
    'generic structs fail under `no_std`',
  ),
  noise('serde', '__private_serialize!', 'hidden, for the examples in the documentation'),
  worth('strum_macros', 'display_inner', 'the rest of the derive keeps to `core`'),
  noise(
    'tracing-attributes',
    'gen_async',
    'only for a function that already returns a `Box`, and the companion has no path to one',
  ),
  noise('zerocopy', 'impl_or_verify!', "exported only for the project's own tests"),
  worth('zeroize_derive', 'derive_zeroize_impl', 'the impl names the trait by its path, and the bound does not'),
  worth('zerovec-derive', 'derive_impl make_ule_enum_impl make_varule_impl', 'any module with a `Result` alias fails'),
];
