// Starts the site's module in a Web Worker, where it runs as the solver.
// A failure is reported as an error, which is what the page listens for.
import(new URL("../kapi-site.js", location.href).href).then((glue) => glue.default()).catch(reportError);
