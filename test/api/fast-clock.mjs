// Loaded into an API with `--import`, so that its waits of one and two minutes take two and four seconds.
for (const name of ["setTimeout", "setInterval"]) {
  const real = globalThis[name];
  globalThis[name] = (act, ms, ...rest) => real(act, ms === 60_000 || ms === 120_000 ? ms / 30 : ms, ...rest);
}
