import { InputError } from "../../src/errors.js";
import type { Engine, Failure, Message, News } from "./protocol.js";

export function errorOf({ message, problems }: Failure): Error {
  return problems.length > 0 ? new InputError(problems) : new Error(message);
}

/** Starts the worker, and returns its engine as if it were here. */
export function connect(onNews: (news: News) => void): Engine {
  const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  const waiting = new Map<number, { resolve: (result: unknown) => void; reject: (error: Error) => void }>();
  let lastId = 0;
  worker.onmessage = ({ data }: MessageEvent<Message>) => {
    if (data.kind !== "reply") return onNews(data);
    if (data.failure) waiting.get(data.id)?.reject(errorOf(data.failure));
    else waiting.get(data.id)?.resolve(data.result);
    waiting.delete(data.id);
  };
  worker.onerror = () =>
    onNews({
      kind: "failure",
      failure: { message: "The solver stopped. Reload the page; your case is kept.", problems: [] },
    });
  const call = (method: string | symbol, args: unknown[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, { resolve, reject });
      worker.postMessage({ id: lastId, method, args });
    });
  return new Proxy({} as Engine, {
    get:
      (_, method) =>
      (...args: unknown[]) =>
        call(method, args),
  });
}
