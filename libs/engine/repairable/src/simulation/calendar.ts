interface Event {
  day: number;
  /** Events of one day happen in the order in which they were set. */
  order: number;
  happen: () => void;
}

const precedes = (a: Event, b: Event): boolean => a.day < b.day || (a.day === b.day && a.order < b.order);

/** The events to come, in a binary heap. */
export class Calendar {
  private readonly events: Event[] = [];
  private set = 0;

  constructor(public now: number) {}

  after(days: number, happen: () => void): void {
    const { events } = this;
    const event = { day: this.now + days, order: this.set++, happen };
    let at = events.length;
    for (; at > 0 && precedes(event, events[(at - 1) >> 1]); at = (at - 1) >> 1) events[at] = events[(at - 1) >> 1];
    events[at] = event;
  }

  runUntil(end: number): void {
    while (this.events.length > 0 && this.events[0].day < end) {
      const { day, happen } = this.takeFirst();
      this.now = day;
      happen();
    }
    this.now = end;
  }

  private takeFirst(): Event {
    const { events } = this;
    const first = events[0];
    const last = events.pop() ?? first;
    const { length } = events;
    let at = 0;
    for (let child = 1; child < length; at = child, child = 2 * at + 1) {
      if (child + 1 < length && precedes(events[child + 1], events[child])) child++;
      if (!precedes(events[child], last)) break;
      events[at] = events[child];
    }
    if (length > 0) events[at] = last;
    return first;
  }
}
