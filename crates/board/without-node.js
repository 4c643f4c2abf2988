// Stands in for the firmware's worker on a site that was built without Node.
const message = "Running a compiled sketch needs avr8js, which comes from npm. Install Node 20.19 or later from nodejs.org, then run `cargo xtask serve` again.";

addEventListener("message", ({ data }) => {
  if (JSON.parse(data).type === "load") postMessage(JSON.stringify({ type: "refused", message }));
});
