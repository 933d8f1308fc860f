/** The esbuild options that every bundle has. Shaders and case files are imported as text. */
export const common = {
  bundle: true,
  format: "esm",
  target: "es2022",
  loader: { ".wgsl": "text", ".toml": "text" },
  logLevel: "warning",
};
