// `genvm run FILE.glbc`. The build leaves the compiler out of this bundle, since such a file is never read as source.
import { main } from "../main.js";

main([{ name: "run", summary: "", load: () => import("../commands/run.js") }]);
