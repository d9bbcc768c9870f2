/** go-json's own limits, by the names that a program's `limits` gives them. `timeout` is in milliseconds. */
export const GO_JSON_DEFAULTS = {
  max_steps: 10_000,
  max_depth: 1_000,
  max_loop_iterations: 10_000,
  max_nodes: 1_000,
  max_variables: 1_000,
  max_variable_size: 10 * 2 ** 20,
  max_output_size: 50 * 2 ** 20,
  timeout: 30_000,
};

export type GoJsonLimits = typeof GO_JSON_DEFAULTS;

export type LimitName = keyof GoJsonLimits;

export const LIMIT_NAMES = Object.keys(GO_JSON_DEFAULTS) as LimitName[];

/** The most that a program may ask for. */
export const GO_JSON_HIGHEST: Partial<GoJsonLimits> = {
  max_steps: 100_000,
  max_depth: 10_000,
  max_loop_iterations: 100_000,
  max_nodes: GO_JSON_DEFAULTS.max_nodes,
};
