/** The input or the call is wrong. The message names the key and the cause. */
export class InputError extends Error {
  override name = 'InputError';
}

/** The back end cannot compute: no adapter, a lost device, a shader or validation error. */
export class BackendError extends Error {
  override name = 'BackendError';
}

/** The device is gone. A new back end may carry on from the same state. */
export class DeviceLostError extends BackendError {
  override name = 'DeviceLostError';
}
