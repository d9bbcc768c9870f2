/** Packs a project into text for the fragment of a link, which a browser never sends to a server. */
import type { Finish } from "../../compiler/finish/index.js";
import type { Project, ProjectFile } from "../../tools/project.js";

/** A short link could otherwise unpack to gigabytes. */
const MOST_BYTES = 16_000_000;

export async function pack(project: Project): Promise<string> {
  const stream = new Blob([JSON.stringify(project)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fileIn({ filename, source }: ProjectFile): ProjectFile {
  if (typeof filename === "string" && typeof source === "string") return { filename, source };
  throw new TypeError("the link holds no file");
}

function finishIn({ depth, calls }: Finish): Finish {
  const figure = (value?: number) => (Number.isSafeInteger(value) ? Math.max(value as number, 0) : undefined);
  return { depth: figure(depth), calls: figure(calls) };
}

/** Anyone can write a link, so only what a project may hold is taken from it. It rejects a damaged one. */
export async function unpack(packed: string): Promise<Project> {
  const bytes = Uint8Array.from(atob(packed.replaceAll("-", "+").replaceAll("_", "/")), (byte) => byte.charCodeAt(0));
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length;
      if (size > MOST_BYTES) throw new RangeError("the link holds too much");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(limit);
  const project: Project = await new Response(stream).json();
  const { strict, optimize, filters, finish } = project.options ?? {};
  return {
    ...fileIn(project),
    imports: project.imports?.map(([key, file]) => [`${key}`, fileIn(file)]),
    options: {
      strict: strict === true,
      optimize: optimize !== false,
      filters: filters?.map(String),
      ...(finish && { finish: finishIn(finish) }),
    },
  };
}
