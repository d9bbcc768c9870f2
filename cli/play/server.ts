// Serves a fixed set of files on loopback. No part of a request ever becomes a path on the disk.
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { codeOf, Failure, reasonOf } from "../../node/errors.js";

/** Files by name. Each is made anew for every request. */
export type Site = Map<string, () => Uint8Array>;

const ADDRESS = "127.0.0.1";

/** Any other name is a foreign site that points at this machine. A forwarded port may have any number. */
const OWN_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
};

const HEADERS = {
  "Cache-Control": "no-store",
  "Content-Security-Policy": "frame-ancestors 'none'",
  "Cross-Origin-Resource-Policy": "same-origin",
  "X-Content-Type-Options": "nosniff",
};

function respond(site: Site, { headers, method, url = "" }: IncomingMessage, response: ServerResponse): void {
  const send = (status: number, body: string | Uint8Array, extension = ".txt") => {
    const type = CONTENT_TYPES[extension] ?? "application/octet-stream";
    response.writeHead(status, { ...HEADERS, Allow: "GET, HEAD", "Content-Type": type }).end(body);
  };
  const name = url.split("?")[0].slice(1) || "index.html";
  const read = site.get(name);
  if (!OWN_HOST.test(headers.host ?? "")) send(403, "This server answers only to localhost.\n");
  else if (method !== "GET" && method !== "HEAD") send(405, "This server only gives files.\n");
  else if (!read) send(404, "There is no such file.\n");
  else {
    try {
      send(200, read(), extname(name));
    } catch (error) {
      send(500, `${reasonOf(error)}\n`);
    }
  }
}

/** Listens on the first of `ports` that is free. Port 0 is any that is. */
export async function serve(site: Site, ports: number[]): Promise<{ server: Server; url: string }> {
  const [port, ...others] = ports;
  const server = createServer((request, response) => respond(site, request, response));
  try {
    await once(server.listen(port, ADDRESS), "listening");
  } catch (error) {
    if (codeOf(error) === "EADDRINUSE" && others.length > 0) return serve(site, others);
    throw new Failure("LISTEN_ERROR", `cannot listen on port ${port}: ${reasonOf(error)}`, {
      hint: "--port 0 takes any free port",
    });
  }
  return { server, url: `http://${ADDRESS}:${(server.address() as AddressInfo).port}/` };
}
