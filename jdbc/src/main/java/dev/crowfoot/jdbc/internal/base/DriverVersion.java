package dev.crowfoot.jdbc.internal.base;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;

/** The driver's version, which the build writes into a resource. */
public final class DriverVersion {
  private static final String TEXT = read();

  private DriverVersion() {}

  /** Returns the whole version, such as {@code 1.2.3}. */
  public static String text() {
    return TEXT;
  }

  /** Returns the first number. */
  public static int major() {
    return part(0);
  }

  /** Returns the second number. */
  public static int minor() {
    return part(1);
  }

  private static int part(int index) {
    return Integer.parseInt(TEXT.split("[.-]", -1)[index]);
  }

  private static String read() {
    try (InputStream in = DriverVersion.class.getResourceAsStream("version.txt")) {
      // A repackaged jar may have dropped the resource.
      return in == null ? "0.0" : new String(in.readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      return "0.0";
    }
  }
}
