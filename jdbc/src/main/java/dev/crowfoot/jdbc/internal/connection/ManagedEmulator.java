package dev.crowfoot.jdbc.internal.connection;

import dev.crowfoot.ErrorCode;
import dev.crowfoot.SpannerException;
import dev.crowfoot.emulator.Emulator;
import dev.crowfoot.emulator.EmulatorException;

/** The only class that needs the optional emulator module. */
final class ManagedEmulator {
  private ManagedEmulator() {}

  /** Returns the URL of a database on the JVM's emulator, which this starts if need be. */
  static String url(String nameAndProperties) {
    try {
      return "jdbc:crowfoot://"
          + Emulator.shared().endpoint()
          + "/projects/crowfoot/instances/local/databases/"
          + nameAndProperties
          + ";autoConfigEmulator=true";
    } catch (EmulatorException e) {
      throw new SpannerException(ErrorCode.FAILED_PRECONDITION, String.valueOf(e.getMessage()), e);
    }
  }
}
