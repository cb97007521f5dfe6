package dev.crowfoot.emulator;

import org.jspecify.annotations.Nullable;

/** The emulator could not be started. The message is written for the person at the keyboard. */
public class EmulatorException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  EmulatorException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
