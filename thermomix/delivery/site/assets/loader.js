// Pyodide's two modules are served as .js, so the first has to be handed the second.
import createPyodideModule from "./pyodide.asm.js";
import { loadPyodide as load } from "./pyodide.js";

export const loadPyodide = options => load({ ...options, createPyodideModule });
