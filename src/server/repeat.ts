/** Runs `work` now, and again after the milliseconds that it returns, until the returned function is called. */
export function repeat(work: () => Promise<number>): () => void {
  let timer: NodeJS.Timeout | undefined;
  let stopped = false;
  async function step(): Promise<void> {
    const wait = await work();
    if (!stopped) timer = setTimeout(step, wait);
  }
  void step();
  return (): void => {
    stopped = true;
    clearTimeout(timer);
  };
}
