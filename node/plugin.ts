/** `genvm/plugin`: lets a bundler import a grammar as a loaded program. The compiler stays out of the bundle. */
export { esbuildPlugin } from "./plugin/esbuild.js";
export type { PluginOptions } from "./plugin/translate.js";
export { vitePlugin } from "./plugin/vite.js";
