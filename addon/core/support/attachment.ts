/** An object on which any concern can keep state of its own. */
export interface Attachable {
  attachments: Map<object, unknown> | undefined;
}

/** One concern's state on each of many objects: made on first use, and seen by no other concern. */
export class Attachment<Holder extends Attachable, Value> {
  readonly #make: ((holder: Holder) => Value) | undefined;

  /** One that is only ever `set` needs no `make`. */
  constructor(make?: (holder: Holder) => Value) {
    this.#make = make;
  }

  peek(holder: Holder): Value | undefined {
    return holder.attachments?.get(this) as Value | undefined;
  }

  of(holder: Holder): Value {
    return this.peek(holder) ?? this.set(holder, this.#make!(holder));
  }

  set(holder: Holder, value: Value): Value {
    (holder.attachments ??= new Map()).set(this, value);
    return value;
  }
}
