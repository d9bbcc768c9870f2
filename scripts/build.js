// Builds dist/ from the source folders.
import "./grammars.js";
