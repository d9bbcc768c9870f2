// The script of the page that runtime.browser.js opens, and of that page's worker.
import { onTheVm, withWasm } from "./generate.js";

function isAllowed(action) {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

function probe(files) {
  let instances = 0;
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, parts) {
      const instance = new Instance(...parts);
      instances++;
      return instance;
    },
  });
  return {
    vm: onTheVm(files),
    wasm: withWasm(files),
    usedWasm: instances > 0,
    allowsEval: isAllowed(() => new Function("")),
    allowsWasm: isAllowed(() => new WebAssembly.Module(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0))),
  };
}

async function probeBoth(script) {
  const files = await (await fetch("files.json")).json();
  // A worker from a blob inherits the policy of its page.
  const worker = new Worker(URL.createObjectURL(new Blob([`importScripts("${script}")`])));
  const answer = new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = ({ message }) => reject(new Error(message));
  });
  worker.postMessage(files);
  return { page: probe(files), worker: await answer };
}

if (typeof document === "undefined") self.onmessage = ({ data }) => postMessage(probe(data));
else self.findings = probeBoth(document.currentScript.src);
