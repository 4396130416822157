// esbuild gives a spec file as its text.
declare module "*.l" {
  const text: string;
  export default text;
}
