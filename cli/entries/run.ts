// `genvm run` without the other commands. The build makes two bundles of it, one of which has no compiler.
import * as run from "../commands/run.js";
import { main } from "../main.js";

main([{ name: "run", summary: "", load: async () => run }]);
