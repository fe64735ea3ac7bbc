// Fits the libraries to the gateway's content security policy. It must run before any of them is loaded.
import { config } from 'zod';

/** Lets a library add a style element. */
export const styleNonce = document.querySelector<HTMLElement>('meta[property=csp-nonce]')?.nonce ?? '';

// The scroll lock behind dialogs looks for the nonce under this name.
Object.assign(globalThis, { __webpack_nonce__: styleNonce });

// Otherwise zod tries whether it may compile code, which the browser reports as a violation.
config({ jitless: true });
