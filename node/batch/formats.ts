export const FORMATS = ["text", "jsonl", "csv", "nul"] as const;

export type Format = (typeof FORMATS)[number];

const EXTENSIONS = new Map<string, Format>([
  ["jsonl", "jsonl"],
  ["ndjson", "jsonl"],
  ["csv", "csv"],
  ["nul", "nul"],
]);

/** The format that a file's name asks for, looking past `.gz`. */
export function formatOfPath(path: string): Format {
  const [, extension = ""] = /\.(\w+?)(?:\.gz)?$/.exec(path.toLowerCase()) ?? [];
  return EXTENSIONS.get(extension) ?? "text";
}
