/** What a handle needs of the connection behind it. */
interface Controls {
  readonly overlay: { readonly visible: boolean; hide(): void };
  change(work: () => void): void;
  hidden(): Promise<void>;
  close(): void;
}

/** What every open display can do. It keeps the process alive until it is closed. */
export abstract class Handle implements Disposable, AsyncDisposable {
  readonly #controls: Controls;

  protected constructor(controls: Controls) {
    this.#controls = controls;
  }

  get onScreen(): boolean {
    return this.#controls.overlay.visible;
  }

  hide(): void {
    this.#controls.change(() => this.#controls.overlay.hide());
  }

  /** Resolves once it is off the screen, and rejects if the display server goes away first. */
  hidden(): Promise<void> {
    return this.#controls.hidden();
  }

  /** Takes it off the screen and disconnects. Closing twice does no harm. */
  close(): void {
    this.#controls.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.close();
  }
}
