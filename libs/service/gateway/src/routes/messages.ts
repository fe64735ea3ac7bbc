/** A message that protobuf calls optional, and that the service always sends. */
export function present<Message>(message: Message | undefined): Message {
  if (message === undefined) throw new Error('A service left its answer empty.');
  return message;
}

type Unpacked<Message, Name extends string, Value> = Omit<Message, `${Name}Json`> & Record<Name, Value>;

/** The message with its `NAMEJson` field parsed and called NAME. `blank` stands in where the field is empty. */
export function withParsed<Name extends string, Message extends Record<`${Name}Json`, string>, Value>(
  message: Message,
  name: Name,
  blank: Value,
): Unpacked<Message, Name, Value> {
  const { [`${name}Json` as const]: json, ...rest } = message;
  return { ...rest, [name]: json ? (JSON.parse(json) as Value) : blank } as Unpacked<Message, Name, Value>;
}
