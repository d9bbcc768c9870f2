/** The build brings a grammar in as its text. */
declare module "*.gl" {
  const source: string;
  export default source;
}
