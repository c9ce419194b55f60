import type {
  FinishEvent,
  InteriorEvent,
  InteriorFinishEvent,
  InteriorStartEvent,
  SolverEvent,
  StartEvent,
} from "@karush/problem";

/** An event, the first and the last, of whichever method. */
export type AnyEvent = SolverEvent | InteriorEvent;
export type AnyStart = StartEvent | InteriorStartEvent;
export type AnyFinish = FinishEvent | InteriorFinishEvent;

export function isStart(event: AnyEvent): event is AnyStart {
  return event.type === "start" || event.type === "interior-start";
}

export function isFinish(event: AnyEvent): event is AnyFinish {
  return event.type === "finish" || event.type === "interior-finish";
}

/** The method that gave the result. The sparse QP solver sends the events of the interior-point method, being one. */
export function methodOf({ type, result }: AnyFinish): "sqp" | "interior" | "sparse" {
  if (type === "finish") return "sqp";
  return "method" in result && result.method === "sparse" ? "sparse" : "interior";
}
