/** Builds an app with its tests, or for production, and gives the folder. */
export async function build(app, environment) {
  const folder = `dist/${environment}`;
  if (app.host.bundler === 'vite') {
    const mode = environment === 'test' ? 'development' : environment;
    await app.bin('vite', 'build', '--mode', mode, '--outDir', folder);
  } else {
    await app.bin('ember', 'build', '--environment', environment, '--output-path', folder);
  }
  return app.path(folder);
}
