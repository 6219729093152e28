/** A document with these schemas and no paths. */
export const documentOf = (schemas, openapi = "3.0.3") => ({ openapi, paths: {}, components: { schemas } });

export const ref = (name) => ({ $ref: `#/components/schemas/${name}` });

/** An object whose properties are all required. */
export const object = (properties, more) => ({
  type: "object",
  required: Object.keys(properties),
  properties,
  ...more,
});

/** Each mismatch as `path: expected`. It also holds the generated code and the walk to one verdict. */
export function mismatches(pattern, value) {
  const { error } = pattern.ensure(value);
  if (/changed its answer|matching it threw/.test(error?.message)) throw error;
  return error?.mismatches.map(({ path, expected }) => `${["$", ...path].join(".")}: ${expected}`) ?? [];
}
