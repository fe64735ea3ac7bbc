// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- saxen ships no types
/// <reference path="./saxen.d.ts" />
import { StringDecoder } from 'node:string_decoder';
import { decode, Parser } from 'saxen';

export { decode as decodeEntities };

/** Names come without their namespace prefix. Attribute values still hold their entities. */
export interface XmlListener {
  open?: (name: string, attributes: () => Record<string, string | undefined>) => void;
  close?: (name: string) => void;
  text?: (text: string) => void;
}

const STEP_BYTES = 64 * 1024;

/** Parses a step at a time, pausing after each so that the caller can hand on what it has gathered. */
export function* parseInSteps(xml: Buffer, { open, close, text }: XmlListener): Generator<void> {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const parser = new Parser()
    .on('openTag', (name, attributes) => open?.(local(name), attributes))
    .on('closeTag', (name) => close?.(local(name)))
    .on('text', (content) => text?.(decode(content)))
    .on('cdata', (content) => text?.(content))
    .on('error', (error) => {
      throw error;
    });
  const decoder = new StringDecoder();
  for (let at = 0; at < xml.length; at += STEP_BYTES) {
    parser.write(decoder.write(xml.subarray(at, at + STEP_BYTES)));
    yield;
  }
  parser.end();
  yield;
}

export function parseXml(xml: Buffer | undefined, listener: XmlListener): void {
  if (xml) Array.from(parseInSteps(xml, listener));
}
