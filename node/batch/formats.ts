export const FORMATS = ["text", "jsonl", "csv", "tsv", "parquet", "nul"] as const;

export type Format = (typeof FORMATS)[number];

/** How a thread writes samples. Parquet is made from JSON Lines afterwards. */
export type LineFormat = Exclude<Format, "parquet">;

export const lineFormatOf = (format: Format): LineFormat => (format === "parquet" ? "jsonl" : format);

export type Delimited = "csv" | "tsv";

export const isDelimited = (format: Format): format is Delimited => format === "csv" || format === "tsv";

/** CSV follows RFC 4180. TSV is for tools such as `cut`, which would keep a carriage return. */
export const DELIMITERS = {
  csv: { separator: ",", lineEnd: "\r\n" },
  tsv: { separator: "\t", lineEnd: "\n" },
} as const;

const EXTENSIONS = new Map<string, Format>([
  ["jsonl", "jsonl"],
  ["ndjson", "jsonl"],
  ["csv", "csv"],
  ["tsv", "tsv"],
  ["parquet", "parquet"],
  ["nul", "nul"],
]);

/**
 * The format that a file's name asks for, looking past `.gz`. A grammar may print its own tabs, so `.tsv` is plain
 * text unless there are columns to separate.
 */
export function formatOfPath(path: string, hasColumns: boolean): Format {
  const [, extension = ""] = /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase()) ?? [];
  return (extension !== "tsv" || hasColumns ? EXTENSIONS.get(extension) : undefined) ?? "text";
}
