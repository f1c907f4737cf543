/** What a handle needs of the connection behind it. */
interface Connection {
  readonly overlay: { readonly visible: boolean; hide(): void };
  change(work: () => void): void;
  hidden(): Promise<void>;
  close(): void;
}

/** What every open display can do. It keeps the process alive until it is closed. */
export abstract class Handle implements Disposable, AsyncDisposable {
  readonly #connection: Connection;

  protected constructor(connection: Connection) {
    this.#connection = connection;
  }

  get onScreen(): boolean {
    return this.#connection.overlay.visible;
  }

  hide(): void {
    this.#connection.change(() => this.#connection.overlay.hide());
  }

  /** Resolves once it is off the screen, and rejects if the display server goes away first. */
  hidden(): Promise<void> {
    return this.#connection.hidden();
  }

  /** Takes it off the screen and disconnects. Closing twice does no harm. */
  close(): void {
    this.#connection.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.close();
  }
}
