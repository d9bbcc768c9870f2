/** What the functions that draw values and work on dates give, more finely than the kinds of value tell. */
export type ValueKind = "int" | "num" | "str" | "date" | "timestamp";

/** `add_days` is absent, since it gives the kind of its first argument. */
export const VALUE_KINDS = new Map<string, ValueKind>(
  Object.entries({
    normal: "num",
    lognormal: "num",
    exponential: "num",
    poisson: "int",
    zipf: "int",
    uuid: "str",
    pattern: "str",
    date: "date",
    timestamp: "timestamp",
    add_seconds: "timestamp",
    days_between: "int",
    seconds_between: "int",
    format_date: "str",
  } as const),
);

/**
 * The `builtin` nodes that bring a value to a kind. Each gives the canonical text, or nil for nil, and otherwise fails
 * with `TYPE_MISMATCH`. Source cannot call them.
 */
export const KIND_CONVERSIONS = { date: "as_date", timestamp: "as_timestamp" } as const;
